// Dates and times of day, as detectors and spreadsheets write them.
import { isNumeral } from '../numerals';

/** The order of a date's numbers. */
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export const DAY = 86_400;

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH = `(?:${MONTHS.join('|')})[a-z]{0,6}\\.?`;
const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?';
const DATE = [
  '\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?',
  '\\d\\d?[-/.]\\d\\d?[-/.](?:\\d{4}|\\d\\d)',
  `\\d\\d?[- /]?${MONTH}[- /]?(?:\\d{4}|\\d\\d)`,
  `${MONTH} \\d\\d?,? \\d{4}`,
].join('|');
const TIME =
  '(\\d{1,5}):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?\\s?([ap]m)?\\s?(?:(z|utc|gmt|(?:utc|gmt)?[+-]\\d\\d(?::?\\d\\d)?)|([a-z]{2,3}t))?';
const CLOCK = new RegExp(
  `^(?:${WEEKDAY}(${DATE})(?:$|(?:T|,? {1,3}|_)(?=\\d))|(\\d{1,6}) days?,? (?=\\d))?(?:${TIME})?$`,
  'i',
);

export function isClock(cell: string): boolean {
  return cell !== '' && CLOCK.test(cell);
}

/** Whether a cell is data, and not a label. */
export const isValue = (cell: string = ''): boolean => isNumeral(cell) || isClock(cell);

/** A cell's parts. The date is left as written, since its order is settled for a whole record. */
export interface Stamp {
  readonly date: string | undefined;
  /** Since the date's midnight, in UTC if it has a zone. NaN if there is no such time. */
  readonly seconds: number;
  readonly hasTime: boolean;
  readonly hasZone: boolean;
  /** Such as EDT. These names are not unique, so they give no offset. */
  readonly zoneName: string | undefined;
}

export function parseStamp(cell: string): Stamp | undefined {
  const match = cell === '' ? null : CLOCK.exec(cell);
  if (match === null) return undefined;
  // pandas and Python write a duration as "2 days 07:00:00".
  const [, date, days = 0, hours, minutes = '0', seconds = '0', half, zone, zoneName] = match;
  let [hour, minute, second] = [Number(hours ?? 0), Number(minutes), Number(seconds.replace(',', '.'))];
  // With no date, the hours may be a duration. A day may end at 24:00, and a minute with a leap second.
  const lastHour = half ? 12 : date ? 24 : Infinity;
  if (hour > lastHour || minute > 59 || second >= 61) second = Number.NaN;
  if (half) hour = (hour % 12) + (half.toLowerCase() === 'pm' ? 12 : 0);
  const [, sign = '+', zoneHours = 0, zoneMinutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone ?? '') ?? [];
  minute -= Number(`${sign}1`) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return {
    date,
    zoneName,
    seconds: DAY * Number(days) + 3600 * hour + 60 * minute + second,
    hasTime: hours !== undefined,
    hasZone: zone !== undefined,
  };
}

/** Days since 1970, or NaN if the calendar has no such date. A year of two digits is from 1969 to 2068, as in POSIX. */
export function dayNumber(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year < 100 ? year + (year < 69 ? 2000 : 1900) : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day
    ? date.getTime() / (1000 * DAY)
    : Number.NaN;
}

/** Days since 1970 if a date is in this order, or NaN. A date that shows its own order has it whichever is asked. */
export function dayOf(date: string, order: DateOrder): number {
  const fields = date.match(/\d+/g) as string[];
  const [a, b, c] = fields.map(Number);
  const month = /[a-z]{3}/i.exec(date)?.[0].toLowerCase();
  const isShort = fields.every(({ length }) => length === 2) && /^\d\d-/.test(date);
  if (month && order === 'ymd') return isShort ? dayNumber(a, MONTHS.indexOf(month) + 1, b) : Number.NaN;
  if (month) return dayNumber(b, MONTHS.indexOf(month) + 1, a);
  if (fields[0].length === 4) return dayNumber(a, b, c);
  if (order === 'ymd')
    return fields[2].length === 2 && fields[0].length === 2 ? dayNumber(a, b, c) : Number.NaN;
  return order === 'dmy' ? dayNumber(c, b, a) : dayNumber(c, a, b);
}
