// Storage, sources, rates, interfaces and the sides, as flags. Each answer is a closed form.
import { expect, test } from 'vitest';
import { sandbox } from '../support/command';
import { expectNear } from '../support/expectations';

const STEP = '--initial x<0 --domain -1,4';
const ROAD = '--flux min(u,1-u) --initial 0 --domain 0,1';
const FILES = {
  'm.csv': 'storage,concentration\n0,0\n4,2\n',
  'pump.csv': 'time,pump rate\n0,1\n2,5\n',
  'demand.csv': 'time,count\n07:00,1\n07:05,1\n07:10,1\n',
  'ramp.csv': 'time,count\n07:00,0.5\n07:05,0.5\n07:10,0.5\n',
  'outlet.csv': 'time,capacity\n07:00,0.125\n07:15,0.125\n',
  'queue.json': '{ "boundary": { "left": { "flow": 9, "queue": true } } }',
};

function recordOf(flags) {
  const { stdout, stderr } = sandbox(FILES).run(`${flags} --json`);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test.each([
  ['--flux u --storage 2*u', 0.5],
  ['--flux u --storage-file m.csv', 0.5],
  ['--flux u --rate 3*t', 1.5],
  ['--flux u --rate-file pump.csv', 2],
  ['--flux burgers --source -u --states 0,inf', (1 - 1 / Math.E) / 2],
  ['--flux k*u --param k=1 --interface {"x":0.5,"parameters":{"k":4}} --interface {"x":1.5,"flux":"2*u"}', 2],
])('%s moves a step to %f', (flags, x) => {
  expectNear(recordOf(`solve ${STEP} --time 1 ${flags}`).shocks.at(-1).x, x, 1e-4);
});

test('the summary gives the mass where it is not the integral, and what waits', () => {
  const { run } = sandbox();
  expect(run(`solve ${STEP} --time 1 --flux u --storage 2*u`).stdout).toMatch(
    /integral 1.5 .*\n {2}mass 3\n/,
  );
  // Of the 4 that came, 1 fills the closed road.
  const { stdout } = run(`solve ${ROAD} --left-flow 0.4 --left-queue --right-boundary wall --time 10`);
  expect(stdout).toMatch(/integral 1 .*\n {2}waiting outside at x = 0: 3\n/);
});

test('a new flow keeps the queue of a file, and a probe reports it', () => {
  const record = recordOf(`solve queue.json ${ROAD} --left-flow 0.75 --time 2 --probe 0`);
  for (const [key, value] of Object.entries({ f: 0.5, throughput: 1, waiting: 0.5 }))
    expectNear(record[key], value, 1e-12);
});

test('a probe has the flux of its own link', () => {
  const record = recordOf('solve --flux (x<0?1:4)*u --initial 1 --domain -1,1 --time 1 --probe 0.5');
  expect([record.u, record.f]).toEqual([0.25, 1]);
});

test('tables of a demand, a ramp and an outlet share a clock, and only the flows are counts', () => {
  const { mass, waiting } = recordOf(
    `solve ${ROAD} --left-flow-file demand.csv --left-queue --right-capacity-file outlet.csv --counts --time-unit min --time 15 --interface {"x":0.5,"inflowFile":"ramp.csv"}`,
  );
  expect(waiting.map(({ x }) => x)).toEqual([0, 0.5]);
  // The ramp's 0.1 leaves from t = 0.5, and the outlet is full from t = 1.
  expectNear(mass + waiting[0].mass + waiting[1].mass, 4.5 - 0.05 - 14 * 0.125, 1e-10);
});

test('a batch reports the mass and the queue at each time', () => {
  const boundary = { left: { flow: 0.75, queue: true } };
  const job = {
    problem: { flux: 'min(u, 1 - u)', storage: '2*u', initial: 0, domain: [0, 1], boundary },
    time: [2, 1],
  };
  const { solutions } = JSON.parse(sandbox().run('batch - --workers 1', JSON.stringify(job)).stdout);
  const found = solutions.flatMap(({ integral, mass, waiting }) => [integral, mass, waiting[0].mass]);
  for (const [k, value] of [0.5, 1, 0.5, 0.25, 0.5, 0.25].entries()) expectNear(found[k], value, 1e-12);
});

test.each([
  ['--left-queue', /--left-queue is given, but that side has no flow/],
  ['--right-capacity 1 --right-flow 1', /cannot be used with/],
  ['--interface 0.5', /--interface must be one object as JSON/],
  ['--interface {"x":0.5,"exit":0,"exitFile":"m.csv"}', /both exit and exitFile/],
  ['--states 1', /--states must be two increasing numbers/],
  ['--rate-file pump.csv --counts', /no table of flows/],
  ['--rate-file pump.csv --out pump.csv', /pump.csv/],
  ['--time-axis horizontal', /--time-axis is for an x–t diagram/],
])('%s is refused', (flags, message) => {
  const { status, stderr } = sandbox(FILES).run(`solve ${ROAD} --time 1 ${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
