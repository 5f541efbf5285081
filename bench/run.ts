// Prints the figures in docs/performance.md, or with `--against` compares them with another commit's.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { compare } from './against';
import { backends } from './backends';
import { buildOf, commitOf } from './checkout';
import { corridor } from './corridor';
import { diffusion } from './diffusion';
import { digits } from './digits';
import { files } from './files';
import { frontTracking } from './front-tracking';
import { grids } from './grids';
import { laxHopf } from './lax-hopf';
import { memory } from './memory';
import { native } from './native';
import type { Part } from './part';
import { plane } from './plane';
import { playground } from './playground';
import { pool } from './pool';
import { BACKENDS, measure, startWorker } from './processes';
import { frames, queries } from './queries';
import { figure, printTable, RECORD, type Row } from './report';
import { sSums } from './s-sums';
import { small } from './small';
import { sources } from './sources';
import { startUp } from './start-up';
import { trainingSet } from './training-set';
import { viscous } from './viscous';

const PARTS: Record<string, Part> = {
  's-sums': sSums,
  backends,
  digits,
  'lax-hopf': laxHopf,
  'front-tracking': frontTracking,
  frames,
  queries,
  corridor,
  sources,
  grids,
  diffusion,
  viscous,
  'training-set': trainingSet,
  small,
  native,
  memory,
  'start-up': startUp,
  files,
  pool,
  plane,
  playground,
};
const NAMES = Object.keys(PARTS);

function refuse(reason: string): never {
  console.error(
    `${reason}\nUsage: npm run bench -- [--quick] [--against <git ref>] [--json <file>] [${NAMES.join(' | ')}]...`,
  );
  process.exit(2);
}

function readArguments(): { chosen: string[]; isQuick: boolean; against?: string; json?: string } {
  try {
    const { values, positionals } = parseArgs({
      options: { quick: { type: 'boolean' }, against: { type: 'string' }, json: { type: 'string' } },
      allowPositionals: true,
    });
    for (const name of positionals) if (!NAMES.includes(name)) refuse(`There is no part "${name}".`);
    const chosen = NAMES.filter((name) => positionals.length === 0 || positionals.includes(name));
    return { chosen, isQuick: values.quick === true, against: values.against, json: values.json };
  } catch (error) {
    refuse((error as Error).message);
  }
}

const { chosen, isQuick, against, json } = readArguments();
const other =
  against === undefined ? undefined : buildOf(commitOf(against) ?? refuse(`"${against}" names no commit.`));
const workers = BACKENDS.map((backend) => startWorker(backend));
const [[{ total: unit }]] = await measure(workers.slice(0, 1), [{ kind: 'sines' }], 5);
const machine = { node: process.versions.node, cpu: cpus()[0].model, unit };
console.log(
  `Node ${machine.node} on ${machine.cpu}. A million calls of Math.sin take Y = ${figure(unit)} ms.\n` +
    'A time is the least of its runs. The percentage beside it says how much longer the median run took.',
);
const save = (): void =>
  void (json && writeFileSync(json, `${JSON.stringify({ ...machine, ...RECORD }, null, 1)}\n`));
// A path that cannot be written must fail now, and not after the last part.
save();

const targets: Row[] = [];
for (const name of chosen)
  targets.push(
    ...(await (other ? compare(name, PARTS[name], other, isQuick) : PARTS[name].run(workers, isQuick))),
  );
if (targets.length > 0) printTable('Targets', ['Figure', 'Measured', 'Target', 'Verdict'], targets);
save();
for (const worker of workers) worker.stop();
