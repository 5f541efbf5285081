// WASM against the same work in C.
import { execFileSync, spawnSync } from 'node:child_process';
import { solve } from 'shockfront';
import { CASES } from './cases';
import type { Figures, Job } from './jobs';
import type { Part } from './part';
import { pathOf, ROOT } from './paths';
import { measure, startProcess, type Worker } from './processes';
import { figure, printTable, type Row, skipped, target, timeOf } from './report';
import { summaryOf, timed } from './statistics';

const PROGRAM = pathOf('build/native');
const [BASES, CELLS] = [1e6, 4000];

/**
 * Whether glibc's malloc takes a large array from the system or reuses a freed one depends on what the process did before. These
 * settings give C and Node the same: pages that are new, as for a process's first answer, or pages that it has touched before.
 */
const PAGES = {
  new: { MALLOC_MMAP_THRESHOLD_: String(2 ** 20) },
  reused: { MALLOC_MMAP_THRESHOLD_: String(2 ** 25), MALLOC_TRIM_THRESHOLD_: String(2 ** 30) },
};

function check(name: string, found: number, expected = Number.NaN): void {
  if (!(Math.abs(found - expected) < 1e-10)) throw new Error(`${name} gives ${found}, not ${expected}`);
}

function runC(method: string, n: number, env: NodeJS.ProcessEnv = process.env): Figures[] {
  return String(execFileSync(PROGRAM, [method, String(n)], { env }))
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number))
    .map(([total, value, mass]) => ({ total, value, mass }));
}

const summationInC = (env: NodeJS.ProcessEnv): Worker => ({
  async ask(job) {
    const runs = runC(String((job as Job<'solve'>).options.method), BASES, env);
    for (const { value, mass } of runs) {
      check("C's shock", value, CASES.hump.shock);
      check("C's mass", mass, 2 / Math.PI ** 2);
    }
    return summaryOf(runs);
  },
  stop() {},
});

async function summations(rounds: number): Promise<Row[]> {
  const [rows, targets]: Row[][] = [[], []];
  for (const method of ['s-sum', 's-sum-2'] as const) {
    for (const [pages, settings] of Object.entries(PAGES)) {
      const env = { ...process.env, ...settings };
      const workers = [startProcess('worker', ['wasm', 'default', ROOT], env), summationInC(env)];
      const job: Job = { kind: 'solve', name: 'hump', options: { method, n: BASES } };
      const [[wasm, c]] = await measure(workers, [job], rounds);
      workers[0].stop();
      const ratio = wasm.total / c.total;
      rows.push([method, pages, timeOf(wasm), timeOf(c), figure(ratio)]);
      if (pages === 'new')
        targets.push(target(`WASM ÷ C, whole solve of the hump: ${method}`, ratio, 'at most', 1.25));
    }
  }
  printTable(
    'The hump at n = 1e6, in ms',
    ['Method', "The answer's pages", 'WASM', 'C at -O3', 'WASM ÷ C'],
    rows,
  );
  return targets;
}

function godunov(): Row {
  const options = { method: 'godunov', n: CELLS, backend: 'wasm' } as const;
  const least = [Infinity, Infinity];
  for (let round = 0; round < 8; round++) {
    for (const { total, value } of runC('godunov', CELLS)) {
      const [ms, solution] = timed(() => solve(CASES.wave.problem, CASES.wave.time, options));
      check("Godunov's scheme", solution.valueAt(0.5 - 0.5 / CELLS), value);
      least[0] = Math.min(least[0], ms, solution.stats.ms.evolve);
      least[1] = Math.min(least[1], total);
    }
  }
  printTable(
    "Godunov's scheme, in nanoseconds a cell and step",
    ['WASM', 'C at -O3'],
    [least.map((ms) => figure((4e6 * ms) / CELLS ** 2))],
  );
  return target('WASM ÷ C: Godunov', least[0] / least[1], 'at most', 1.25);
}

export const native: Part = {
  async run(_, isQuick) {
    if (spawnSync('cc', ['-O3', '-o', PROGRAM, pathOf('bench/native.c'), '-lm']).status !== 0)
      return [skipped('WASM ÷ C', 'there is no C compiler')];
    return [...(await summations(isQuick ? 4 : 10)), godunov()];
  },
};
