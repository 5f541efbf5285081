import { afterEach, describe, expect, it, vi } from 'vitest';
import { type Options, type Problem, prepare, type Solution, solve } from '../../src/index';
import { Memo, MOST_NUMBERS } from '../../src/kernels/memo';
import { Tracker } from '../../src/methods/front-tracking/tracker';

const FILM: Problem = { flux: 'u^2-u^3', initial: '2/3*abs(sin(2*pi*x))', domain: [0, 2] };
const pulses = {
  t: [0, 0.3, 0.7, 0.9, 1.2, 1.3, 1.6, 1.75, 1.9, 3],
  u: [0.9, 0, 0.6, 0.1, 0.8, 0.3, 0.7, 0, 0.5, 0.2],
};
const BUCKLEY = 'u^2/(u^2+(1-u)^2)';

/** `isShared` says that neighbouring times have the same discrete problem. */
const CASES: [name: string, problem: Problem, options: Options, isShared: boolean][] = [
  ['the line', FILM, { tolerance: 3e-4 }, true],
  ['a given n', FILM, { n: 100 }, true],
  [
    'a period',
    { flux: 'u^3', initial: 'sin(2*pi*x)', domain: [0, 1], boundary: 'periodic' },
    { tolerance: 3e-4 },
    true,
  ],
  [
    'a constant inlet',
    { flux: BUCKLEY, initial: '0.3*sin(9*x)^2', domain: [0, 2], boundary: { left: 1 } },
    { tolerance: 3e-4 },
    true,
  ],
  [
    'sampled signals at both ends',
    { flux: 'u^2-u', initial: '0.5+0.5*sin(9*x)', domain: [0, 1], boundary: { left: pulses, right: pulses } },
    { tolerance: 3e-4 },
    true,
  ],
  [
    'a formula for a signal',
    { flux: BUCKLEY, initial: 0, domain: [0, 2], boundary: { left: 'sin(3*t)^2' } },
    { tolerance: 4e-3 },
    false,
  ],
  [
    'an interface with a capacity that changes',
    {
      flux: 'greenshields',
      initial: '0.5+0.5*sin(2*pi*x)',
      domain: [0, 1],
      boundary: 'periodic',
      interfaces: [{ x: 0.4, capacity: { t: pulses.t, u: pulses.u.map((u) => u / 4) } }],
    },
    { tolerance: 4e-3 },
    true,
  ],
  [
    'a source',
    { flux: BUCKLEY, initial: '0.5*(x<0.5)', domain: [0, 2], boundary: { left: 1 }, source: '-0.5*u' },
    { tolerance: 4e-3 },
    true,
  ],
  [
    'a source that changes, with a rate',
    {
      flux: 'u^3',
      initial: 'sin(2*pi*x)',
      domain: [0, 1],
      boundary: 'periodic',
      source: '-u*sin(t)',
      rate: '1+t',
    },
    { n: 40 },
    false,
  ],
  [
    'a storage and a coefficient',
    { ...FILM, storage: 'u+u^2', coefficient: '2+sin(x)' },
    { tolerance: 4e-3 },
    true,
  ],
];

const RISING = [0, 0.9, 1.01, 1.02, 1.1, 1.2, 1.25, 1.3, 1.8];
const SHUFFLED = [7, 3, 8, 4, 4, 0, 6, 1, 5, 2].map((k) => RISING[k]);

function bitsOf(solution: Solution): string {
  const { stats, ...rest } = solution.toData();
  return JSON.stringify([rest, stats.n]);
}

afterEach(() => vi.restoreAllMocks());

describe.each(['wasm', 'ts'] as const)('frames of front tracking on %s', (backend) => {
  it.each(CASES)('are those of fresh solves in any order, for %s', (_, problem, more, isShared) => {
    const options: Options = { ...more, backend, method: 'front-tracking' };
    const starts = vi.spyOn(Tracker.prototype as unknown as { start(): void }, 'start');
    const fresh = new Map(RISING.map((time) => [time, bitsOf(solve(problem, time, options))]));
    const freshStarts = starts.mock.calls.length;
    for (const times of [RISING, RISING.toReversed(), SHUFFLED]) {
      const evolution = prepare(problem, options);
      starts.mockClear();
      for (const time of times) {
        expect(bitsOf(evolution.at(time)) === fresh.get(time), `t = ${time}`).toBe(true);
        if (times !== SHUFFLED) continue;
        // Other work overwrites the memory that the runs had.
        solve({ ...FILM, flux: 'u^3-u' }, 1, { backend, n: 60 });
        evolution.valuesOverTime(0.5, [time / 3]);
      }
      if (isShared && times === RISING) expect(starts.mock.calls.length).toBeLessThan(0.75 * freshStarts);
    }
  });
});

it('goes on after a frame that was stopped halfway', () => {
  let isStopping = false;
  const onProgress = (fraction: number): void => {
    if (isStopping && fraction > 0.3) throw new Error('stopped');
  };
  const evolution = prepare(FILM, { onProgress });
  evolution.at(1);
  isStopping = true;
  expect(() => evolution.at(3)).toThrow('stopped');
  isStopping = false;
  expect(bitsOf(evolution.at(3)) === bitsOf(solve(FILM, 3))).toBe(true);
});

it('keeps no more than its limit, and forgets what was used longest ago', () => {
  const memo = new Memo();
  for (const name of ['a', 'b']) memo.store([name], name, 0.4 * MOST_NUMBERS);
  memo.findAll(['a']);
  memo.store(['c'], 'c', 0.4 * MOST_NUMBERS);
  memo.store(['d'], 'd', 2 * MOST_NUMBERS);
  expect(['a', 'b', 'c', 'd'].flatMap((name) => memo.findAll([name]))).toEqual(['a', 'c']);
});
