// The WASM kernels against the same loops in C.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { solve } from 'shockfront';
import { CASES } from './cases';
import type { Part } from './part';
import { pathOf } from './paths';
import { figure, leastTime, printTable, type Row, skipped, target } from './report';

interface Kernels {
  readonly memory: WebAssembly.Memory;
  heapBase(): number;
  openEnvelope(...args: number[]): void;
  addNodes(...args: number[]): void;
}

const PROGRAM = pathOf('build/native');
const [NODES, CHUNK, CELLS] = [1e6, 4096, 4000];

const runC = (args: number[], input?: Float64Array): number[] =>
  String(execFileSync(PROGRAM, args.map(String), { input }))
    .split(' ')
    .map(Number);

function check(name: string, found: number, expected = Number.NaN): void {
  if (!(Math.abs(found - expected) < 1e-9)) throw new Error(`${name} gives ${found}, not ${expected}`);
}

/** The hump's nodes at t = 1.5, between two far ones: their places, potentials and states. */
function movedHump(): Float64Array {
  const columns = new Float64Array(3 * NODES);
  for (let i = 0; i < NODES; i++) {
    const y = Math.min(Math.max((i - 1) / (NODES - 3), 0), 1);
    const u = y < 1 ? Math.sin(Math.PI * y) / Math.PI : 0;
    columns[i] = i === 0 ? -1 : i === NODES - 1 ? 3 : y + 1.5 * u;
    columns[NODES + i] = (1 - Math.cos(Math.PI * y)) / Math.PI ** 2 + 0.75 * u * u;
    columns[2 * NODES + i] = u;
  }
  return columns;
}

/** The kernel alone, as the library calls it. A flux of zeros stands for straight pieces. */
async function mergeInWasm(columns: Float64Array): Promise<[ms: number, shock: number]> {
  const kernels = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(pathOf('build/kernels.wasm'))))
    .exports as unknown as Kernels;
  kernels.memory.grow(1100);
  const flux = 64 * Math.ceil(kernels.heapBase() / 64);
  const [xs, potentials, states, envelope] = [0, 1, 2, 3].map((k) => flux + 1024 + 8 * NODES * k);
  new Float64Array(kernels.memory.buffer, xs).set(columns);
  const ms = await leastTime(25, () => {
    kernels.openEnvelope(envelope, 0, 16 * Number.EPSILON, 1, -1, 0, 0);
    for (let i = 1; i < NODES; i += CHUNK)
      kernels.addNodes(
        envelope,
        flux,
        xs + 8 * i,
        potentials + 8 * i,
        states + 8 * i,
        Math.min(CHUNK, NODES - i),
      );
  });
  // The header's first number is the offset of the top node, and the one before that is the shock.
  const stack = new Float64Array(kernels.memory.buffer, envelope);
  return [ms, stack[stack[0] - 5]];
}

function godunovInWasm(): [ms: number, value: number] {
  const runs = Array.from({ length: 25 }, () =>
    solve(CASES.wave.problem, CASES.wave.time, { method: 'godunov', n: CELLS, backend: 'wasm' }),
  );
  return [Math.min(...runs.map(({ stats }) => stats.ms.evolve)), runs[0].valueAt(0.5 - 0.5 / CELLS)];
}

async function run(): Promise<Row[]> {
  if (spawnSync('cc', ['-O3', '-o', PROGRAM, pathOf('bench/native.c'), '-lm']).status !== 0)
    return [skipped('WASM ÷ C', 'there is no C compiler')];
  const columns = movedHump();
  const least = { merge: [Infinity, Infinity], Godunov: [Infinity, Infinity] };
  for (let round = 0; round < 4; round++) {
    const merges = [await mergeInWasm(columns), runC([NODES], columns)];
    const sweeps = [godunovInWasm(), runC([CELLS, CELLS / 4])];
    for (const k of [0, 1]) {
      check('The merge', merges[k][1], CASES.hump.shock);
      least.merge[k] = Math.min(least.merge[k], merges[k][0]);
      least.Godunov[k] = Math.min(least.Godunov[k], sweeps[k][0]);
    }
    check("Godunov's scheme", sweeps[0][1], sweeps[1][1]);
  }
  const sizes: Record<string, number> = { merge: NODES, Godunov: CELLS ** 2 / 4 };
  const loops = Object.entries(least);
  printTable(
    'Nanoseconds a node, or a cell and step',
    ['Loop', 'WASM', 'C at -O3'],
    loops.map(([name, times]) => [name, ...times.map((ms) => figure((1e6 * ms) / sizes[name]))]),
  );
  return loops.map(([name, [wasm, c]]) => target(`WASM ÷ C: ${name}`, wasm / c, 'at most', 1.25));
}

export const native: Part = { run };
