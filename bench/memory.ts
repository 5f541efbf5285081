// Peak memory, and that it does not grow. Each figure comes from a process of its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CASES } from './cases';
import type { Probes } from './memory-probe';
import type { Part } from './part';
import { pathOf } from './paths';
import { BACKENDS } from './processes';
import { type Row, target } from './report';

const SCRIPT = pathOf('build/bench/memory-probe.mjs');

export const probe = <Name extends keyof Probes>(
  name: Name,
  argument: Parameters<Probes[Name]>[0],
): number[] =>
  JSON.parse(String(execFileSync(process.execPath, ['--expose-gc', SCRIPT, name, JSON.stringify(argument)])));

function batchGrowth(): number {
  const folder = mkdtempSync(join(tmpdir(), 'shockfront-'));
  const paths = { jobs: join(folder, 'jobs.jsonl'), out: join(folder, 'out.npy') };
  const [few, many] = [1e4, 1e5].map((count) => {
    const line = (_: unknown, k: number): string =>
      JSON.stringify({ problem: CASES.hump.problem, time: k / count, options: { n: 200 } });
    writeFileSync(paths.jobs, Array.from({ length: count }, line).join('\n'));
    return probe('batch', [paths.jobs, '--cells', '256', '--out', paths.out])[0];
  });
  rmSync(folder, { recursive: true });
  return many / few;
}

/** The most megabytes that the hump may take, by n. */
const PEAKS = new Map([
  [1e7, 400],
  [1e8, 3000],
]);

function run(isQuick: boolean): Row[] {
  const large = [...PEAKS].slice(0, isQuick ? 1 : 2).flatMap(([n, bound]) =>
    (['s-sum', 's-sum-2'] as const).flatMap((method) =>
      BACKENDS.flatMap((backend) => {
        const [most, left] = probe('large', { method, n, backend });
        const what = `n = ${n.toExponential()}: ${method}, ${backend}`;
        return [
          target(`Peak MB at ${what}`, most, 'at most', bound),
          target(`MB kept after ${what}`, left, 'at most', 350),
        ];
      }),
    ),
  );
  const [early, late] = probe('many', {});
  return [
    ...large,
    target('Memory after 1e5 solves ÷ after 1e4', late / early, 'at most', 1.2),
    target('Peak memory of a batch of 1e5 jobs ÷ of 1e4', batchGrowth(), 'at most', 1.2),
  ];
}

export const memory: Part = { run: (_, isQuick) => run(isQuick) };
