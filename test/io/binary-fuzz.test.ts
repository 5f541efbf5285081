// Whatever is done to a binary file, only a result or a ShockfrontError comes out. Where it has sums, the result is right.

import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { zipOf } from '../../bench/file-writers';
import { openArchive } from '../../src/io/archives/open';
import { countOf } from '../../src/io/binary';
import { readNpy } from '../../src/io/npy';
import { fixture } from '../support/files';
import { holds } from '../support/random';

const WORDS = [
  '\0',
  '\x01',
  '\x0e',
  '\x0f',
  '\x80',
  '\xff\xff\xff\xff',
  '\xff\xff\xff\x7f',
  '\0\0\0\0',
  ...`()[]<>"'/&-09A`,
  '9999999999',
];
const word = fc.oneof(
  fc.constantFrom(...WORDS).map((text) => Buffer.from(text, 'latin1')),
  fc.uint8Array({ minLength: 1, maxLength: 2 }),
);
const edits = fc.array(fc.tuple(fc.noBias(fc.nat(1e6)), word), { minLength: 1, maxLength: 3 });

/** Mostly overwrites, which keeps the offsets sound, and now and then inserts or truncates. */
const damage = (bytes, steps) =>
  steps.reduce((now, [place, patch]) => {
    const at = place % (now.length + 1);
    if (place % 23 === 0) return now.subarray(0, at);
    return Buffer.concat([
      now.subarray(0, at),
      patch,
      now.subarray(place % 7 === 0 ? at : at + patch.length),
    ]);
  }, bytes);

function survives(samples, work, runs) {
  const outcomes = new Set();
  const check = (sample, steps) => {
    try {
      work(sample, steps);
      outcomes.add('result');
    } catch (error) {
      if (error.name !== 'ShockfrontError') throw error;
      outcomes.add('error');
    }
  };
  holds([fc.constantFrom(...samples), edits], check, runs);
  expect(outcomes.size).toBe(2);
}

const open = (bytes) => openArchive('a', bytes);
const expectFilled = (arrays) =>
  expect(arrays.filter(({ shape, values }) => countOf(shape) !== values.length)).toEqual([]);

test('.npy files', () => {
  const files = ['records.npy', 'version2.npy', 'run-int16.npy'].map(fixture);
  survives(files, (bytes, steps) => expectFilled(readNpy('a', damage(bytes, steps))), 3000);
});

test('.mat files with no sums', () => {
  survives(
    ['v4.mat', 'v6.mat', 'octave6.mat'].map(fixture),
    (bytes, steps) => expectFilled(open(damage(bytes, steps)).arrays),
    3000,
  );
});

test.each(['run.npz', 'zip64.npz', 'types.npz', 'run.xlsx'])('%s reads as it was, or not at all', (name) => {
  const sound = open(fixture(name));
  survives([fixture(name)], (bytes, steps) => expect(open(damage(bytes, steps))).toEqual(sound), 300);
});

test('a compressed .mat gives no other numbers, though a cut between variables cannot be seen', () => {
  const sound = open(fixture('v7.mat')).arrays;
  const check = (bytes, steps) => {
    const { arrays } = open(damage(bytes, steps));
    expect(arrays).toEqual(sound.slice(0, arrays.length));
  };
  survives([fixture('v7.mat')], check, 300);
});

test('the parts of a workbook, behind sound sums', () => {
  const parts = unzipSync(fixture('shared.xlsx'), {
    filter: ({ name }) => !/theme|chart|draw|docProps/.test(name),
  });
  const check = (path, steps) => open(zipOf({ ...parts, [path]: damage(parts[path], steps) }, false));
  survives(Object.keys(parts), check, 2000);
});
