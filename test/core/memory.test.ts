import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { checkMemory, withinMemory } from '../../src/core/memory';

const PRELUDE = `
  import { prepare, solve } from 'shockfront';
  const hump = { flux: 'burgers', initial: 'sin(pi*x)/pi', domain: [0, 1] };
  const cubic = { flux: 'u^3', initial: 'sin(6*x)', domain: [0, 1] };
  const fan = { ...cubic, initial: 'x < 0.5 ? 1 : -1' };
  const outcome = (work) => { try { work(); return 'done'; } catch (error) { return error.code ?? String(error); } };`;

/** Each piece of work's error code or "done", from one process that `launch` starts. It must then still solve. */
function outcomes(launch: string, works: readonly string[]): string[] {
  const script = `${PRELUDE}
    console.log(JSON.stringify([${[...works, 'solve(hump, 1.5)'].map((work) => `outcome(() => ${work})`)}]));`;
  const { stdout, stderr, status } = spawnSync(
    'sh',
    ['-c', `${launch} --input-type=module`, process.execPath],
    {
      input: script,
      encoding: 'utf8',
    },
  );
  expect(status, stderr).toBe(0);
  const found = JSON.parse(stdout);
  expect(found.pop()).toBe('done');
  return found;
}

describe.skipIf(process.platform !== 'linux')('in a process with little memory', () => {
  const SMALL_HEAP = 'exec "$0" --max-old-space-size=40';

  test('a large answer and its bases need no heap', () => {
    const works = [
      "solve(hump, 1.5, { method: 's-sum', n: 3e6 }).bases",
      "solve(cubic, 1e-3, { method: 's-sum-signed', n: 1.5e6 })",
      "solve(cubic, 1e-8, { method: 'godunov', n: 2e6 })",
    ];
    expect(outcomes(SMALL_HEAP, works)).toEqual(works.map(() => 'done'));
  }, 60_000);

  test('what the heap cannot hold is refused', () => {
    const works = [
      'solve(hump, 0.5, { n: 2e6 }).toData()',
      'JSON.stringify(solve(hump, 0.5, { n: 4e5 }).toData())',
      'solve({ ...hump, initial: (x) => Math.sin(2e6 * x) }, 1e-5, { n: 3e6 })',
      "solve({ ...hump, coefficient: '1 + x' }, 0.1, { n: 3e5 })",
      "solve(fan, 1e-7, { method: 'front-tracking', n: 2e6 })",
    ];
    expect(outcomes(SMALL_HEAP, works)).toEqual(works.map(() => 'limit-exceeded'));
  }, 60_000);

  test('what the address space cannot hold is refused', () => {
    const works = [
      "solve(hump, 1.5, { method: 's-sum', n: 1e8 })",
      "solve(hump, 1.5, { method: 's-sum-2', n: 1e8 })",
      "solve(cubic, 1e-9, { method: 's-sum-signed', n: 2e7 })",
      "solve(cubic, 1e-9, { method: 'muscl', n: 1.9e7 })",
      "solve(cubic, 1e-7, { method: 'front-tracking', n: 3e6 })",
      'prepare(hump, { n: 1e8 })',
    ];
    expect(outcomes('ulimit -v 1400000; exec "$0"', works)).toEqual(works.map(() => 'limit-exceeded'));
  }, 60_000);
});

test('more than the machine has is refused, though the system might grant it', () => {
  expect(() => checkMemory(2 ** 50)).toThrow(/needs 1,073,741,824 MB/);
});

test("an error of the caller's own is not taken for a want of memory", () => {
  expect(() => withinMemory(() => (1).toFixed(200))).toThrow(RangeError);
});
