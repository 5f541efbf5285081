// Peak memory, and that it does not grow. Each figure comes from a process of its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { solve } from 'shockfront';
import { CASES, checkAnswer } from './cases.mjs';
import { BACKENDS } from './processes.mjs';
import { target } from './report.mjs';

const HERE = fileURLToPath(import.meta.url);
const peak = () => process.resourceUsage().maxRSS / 1024;

async function settled() {
  for (let round = 0; round < 3; round++) {
    await sleep(200);
    globalThis.gc();
  }
  return process.memoryUsage().rss / 2 ** 20;
}

const PROBES = {
  large: async (options) => {
    checkAnswer('hump', solve(CASES.hump.problem, CASES.hump.time, options), options);
    return [peak(), await settled()];
  },
  many: async () => {
    const sizes = [];
    for (let k = 1; k <= 1e5; k++) {
      solve({ ...CASES.hump.problem, initial: `${k}*sin(pi*x)` }, 1, { n: 100 });
      if (k === 1e4 || k === 1e5) sizes.push(await settled());
    }
    return sizes;
  },
  batch: async ({ jobs, out }) => {
    process.argv.splice(2, Infinity, 'batch', jobs, '--cells', '256', '--out', out);
    await import('../dist/cli.js');
    if (process.exitCode) throw new Error('The batch failed');
    return peak();
  },
};

const probe = (name, argument = {}) =>
  JSON.parse(execFileSync(process.execPath, ['--expose-gc', HERE, name, JSON.stringify(argument)]));

function batchGrowth() {
  const folder = mkdtempSync(join(tmpdir(), 'shockfront-'));
  const paths = { jobs: join(folder, 'jobs.jsonl'), out: join(folder, 'out.npy') };
  const [few, many] = [1e4, 1e5].map((count) => {
    const line = (_, k) =>
      JSON.stringify({ problem: CASES.hump.problem, time: k / count, options: { n: 200 } });
    writeFileSync(paths.jobs, Array.from({ length: count }, line).join('\n'));
    return probe('batch', paths);
  });
  rmSync(folder, { recursive: true });
  return many / few;
}

export function benchMemory(_, sizes) {
  const n = sizes.at(-1);
  const large = ['s-sum', 's-sum-2'].flatMap((method) =>
    BACKENDS.flatMap((backend) => {
      const [most, left] = probe('large', { method, n, backend });
      const what = `n = ${n.toExponential()}: ${method}, ${backend}`;
      return [
        target(`Peak MB at ${what}`, most, 'at most', 1200),
        target(`MB kept after ${what}`, left, 'at most', 350),
      ];
    }),
  );
  const [early, late] = probe('many');
  return [
    ...large,
    target('Memory after 1e5 solves ÷ after 1e4', late / early, 'at most', 1.2),
    target('Peak memory of a batch of 1e5 jobs ÷ of 1e4', batchGrowth(), 'at most', 1.2),
  ];
}

if (process.argv[1] === HERE)
  console.log(JSON.stringify(await PROBES[process.argv[2]](JSON.parse(process.argv[3]))));
