// Prints the figures in docs/performance.md. `--quick` stops at n = 1e6, and names after it choose the parts.
import { cpus } from 'node:os';
import { benchFrontTracking } from './front-tracking.mjs';
import { benchGrids } from './grids.mjs';
import { benchLaxHopf } from './lax-hopf.mjs';
import { benchMemory } from './memory.mjs';
import { benchNative } from './native.mjs';
import { benchPlane } from './plane.mjs';
import { benchPlayground } from './playground.mjs';
import { benchPool } from './pool.mjs';
import { BACKENDS, measure, startWorker } from './processes.mjs';
import { figure, printTable } from './report.mjs';
import { benchSSums } from './s-sums.mjs';
import { benchStartUp } from './start-up.mjs';

const sizes = [1e3, 1e4, 1e5, 1e6, 1e7].filter((n) => n <= 1e6 || !process.argv.includes('--quick'));
const workers = BACKENDS.map(startWorker);
const [[{ total: unit }]] = await measure(workers.slice(0, 1), [{ kind: 'sines' }], 5);
console.log(
  `Node ${process.versions.node} on ${cpus()[0].model}. A million calls of Math.sin take Y = ${figure(unit)} ms.`,
);

const PARTS = {
  's-sums': benchSSums,
  'lax-hopf': benchLaxHopf,
  'front-tracking': benchFrontTracking,
  grids: benchGrids,
  native: benchNative,
  memory: benchMemory,
  'start-up': benchStartUp,
  pool: benchPool,
  plane: benchPlane,
  playground: benchPlayground,
};
const chosen = Object.keys(PARTS).filter((name) => process.argv.includes(name));
const targets = [];
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS))
  targets.push(...(await PARTS[name](workers, sizes)));
printTable('Targets', ['Figure', 'Measured', 'Target', 'Verdict'], targets);
for (const worker of workers) worker.stop();
