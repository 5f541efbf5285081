// Times as detectors write them.
import { prepare } from 'shockfront';
import { readSignal } from 'shockfront/io';
import { expect, test } from 'vitest';
import { expectError, expectNear } from '../support/expectations';

const record = (times, separator = ',', header = ['time', 'value']) =>
  [header, ...times.map((time, k) => [time, k + 1])].map((cells) => `${cells.join(separator)}\n`).join('');
const timesOf = (text, options) => Array.from(readSignal(text, { timeUnit: 'min', ...options }).t);

test.each([
  [['2024-02-28 23:30:00', '2024-02-29 00:00:00', '2024-02-29 00:30:00']],
  [['2023-12-31T23:30Z', '2024-01-01T01:00+01:00', '2023-12-31T19:00:00.000-05:30']],
  [['12/31/2023 11:30 PM', '1/1/2024 12:00 AM', '1/1/2024 12:30 AM']],
  [['31/01/2024 23:30', '31/01/2024 24:00', '01/02/2024 0:30']],
  [['04/03/2016 7:00', '04/03/2016 7:30', '04/03/2016 8:00']],
  [['01.02.2024 23:30', '02.02.2024 00:00', '02.02.2024 00:30']],
  [['30-Apr-2024 23:30:00', '01-May-2024 00:00:00', '01-May-2024 00:30:00']],
  [['30 April 2024 23:30', '1 May 2024 00:00', '1 May 2024 00:30']],
  [['23:30', '24:00', '24:30']],
  [['0 days 23:30:00', '1 days 00:00:00', '1 days 00:30:00']],
  [['2024-05-06 07:00 EDT', '2024-05-06 07:30 EDT', '2024-05-06 08:00 EDT']],
  [[1714978800, 1714980600, 1714982400]],
  [[1714978800000, 1714980600000, 1714982400000]],
  [[202402292330, 202403010000, 202403010030]],
  [[0, 30, 60]],
])('%j are half an hour apart', (times) => {
  for (const separator of [',', ';', '\t']) expect(timesOf(record(times, separator))).toEqual([0, 30, 60]);
});

test('a date and its time may be two columns', () => {
  const [dates, clocks] = [
    ['2024-05-06', '2024-05-07'],
    ['23:00', '01:00'],
  ];
  for (const [separator, header] of [
    [',', ['Date', 'Time', 'value']],
    [' ', ['Date', 'Time', 'value']],
    [' ', ['timestamp', 'value']],
  ]) {
    const text = record(
      [0, 1].map((k) => dates[k] + separator + clocks[k]),
      separator,
      header,
    );
    expect(timesOf(text, { timeUnit: 'h' })).toEqual([0, 2]);
    expect(timesOf(text, { timeUnit: 'h', columns: [header.at(-2), 'value'] })).toEqual([0, 2]);
  }
});

test('the order of a date is asked for where it matters', () => {
  const text = record(['01/03/2024', '02/03/2024']);
  expectError(() => timesOf(text), 'invalid-file', /line 2: .*--date-order/);
  expect(timesOf(text, { timeUnit: 'd', dateOrder: 'dmy' })).toEqual([0, 1]);
  expect(timesOf(text, { timeUnit: 'd', dateOrder: 'mdy' })).toEqual([0, 31]);
  expectError(() => timesOf(record(['24-05-06', '24-05-07'])), 'invalid-file', /--date-order/);
  expect(timesOf(record(['24-05-06', '24-05-07']), { timeUnit: 'd', dateOrder: 'ymd' })).toEqual([0, 1]);
});

test("a gauge's record has a row of formats", () => {
  const text = 'agency\tdatetime\tflow\n5s\t20d\t14n\nUSGS\t2024-05-06\t9100\nUSGS\t2024-05-07\t9000\n';
  expect(timesOf(text, { timeUnit: 'h' })).toEqual([0, 24]);
});

test.each([
  [record(['07:00', '07:05']), { timeUnit: undefined }, /clock times.*--time-unit/],
  [record(['07:00', '07:10', '07:05']), {}, /line 4: t turns back, from "07:10" to "07:05"/],
  [record(['23:55', '00:00']), {}, /line 3: .*pass midnight/],
  [record(['00:00', '00:30'], ',', ['time (mm:ss)', 'value']), {}, /hours and minutes/],
  [record(['2024-11-03 01:30 EDT', '2024-11-03 01:45 EST']), {}, /line 3: the zone changes/],
  [record(['24-May-06', '24-May-07']), {}, /--date-order/],
  ['date,time,value\n2024-05-06,0,1\n2024-05-07,12,2\n', {}, /"time" may hold the times of day/],
  [record(['07:00', '07:61']), {}, /line 3: "07:61" is not a time/],
  [record(['2023-02-28', '2023-02-29']), {}, /line 3: "2023-02-29" is no date/],
  [record(['13/01/2024', '01/14/2024']), {}, /line 3: .* is no date/],
  [record(['13/01/2024', '14/01/2024']), { dateOrder: 'mdy' }, /line 2: .* in the order mdy/],
  [record(['2024-05-06 07:00Z', '2024-05-06 08:00']), {}, /line 3: .*Write all alike/],
  [record(['2024-05-06', '2024-05-06', '2024-05-06']), {}, /line 3: the time "2024-05-06" comes again/],
  [record([2024050607, 2024050608]), {}, /Unix time, or a date and an hour/],
  [record([45425.5, 45425.75]), {}, /spreadsheet's number for a date/],
  [record([0, 5], ',', ['time (h)', 'value']), {}, /is in h, but --time-unit is min/],
  [record(['07:00', '07:05', '07:10', '07:12']), { counts: true }, /line 5: .*overlap/],
  [record(['07:00']), { counts: true }, /one count shows no interval/],
  [record(['07:00', '07:05'], ',', ['Interval end', 'count']), { counts: true }, /the start of each count/],
  [record(['07:00', '07:05'], ',', ['time', 'Speed (km/h)']), { counts: true }, /its name says otherwise/],
  ['Timestamp,Speed,Occupancy\n07:00,60,0.1\n07:05,50,0.2\n', {}, /--columns/],
])('%j is refused with %j', (text, options, message) =>
  expectError(() => timesOf(text, options), 'invalid-file', message),
);

const GAPPED = record(['07:00', '07:05', '07:10', '08:00', '08:05']);

test('counts pass whole, and end at a gap that the error names', () => {
  const flow = readSignal(GAPPED, { timeUnit: 's', counts: true, name: 'loop.csv' });
  const road = prepare({ flux: 'triangular', initial: 0, domain: [0, 10], boundary: { left: { flow } } });
  for (const [k, total] of road.throughput(0, [150, 300, 900]).entries())
    expectNear(total, [0.5, 1, 6][k], 1e-9);
  expectError(
    () => road.at(901),
    'out-of-range',
    /loop.csv has a gap .*"07:10" and "08:00", from t = 900 to 3600/,
  );
});

test("a logger's jitter loses no count", () => {
  const { t, u } = readSignal(record([0, 301, 599, 900]), { counts: true });
  for (const k of [0, 1, 2, 3]) expectNear(u[2 * k] * (t[2 * k + 1] - t[2 * k]), k + 1, 1e-14);
});

test('samples are bridged over a gap only with a word', () => {
  expectError(() => timesOf(GAPPED), 'invalid-file', /gap .* from t = 10 to 60/);
  const heard = [];
  expect(timesOf(GAPPED, { onWarning: ({ code }) => heard.push(code) })).toEqual([0, 5, 10, 60, 65]);
  expect(heard).toEqual(['gap-bridged']);
});
