// A day of five-minute demands on a freeway with 20 interfaces: front tracking against Godunov's scheme.
import { type Problem, solve } from 'shockfront';
import type { Figures } from './jobs';
import type { Part } from './part';
import { printTable, type Row, target, timeOf } from './report';
import { timesOf } from './statistics';

/** In kilometres; times are in hours. */
const LENGTH = 21;
const CELL = 0.01;
const RISING_DAYS = [1, 4, 16];

/** Two rush hours a day, with a tenth of scatter from one count to the next. */
function demand(peak: number, days: number, seed: number): { edges: number[]; values: number[] } {
  const edges = Array.from({ length: 288 * days + 1 }, (_, k) => k / 12);
  const bump = (hour: number, at: number, width: number): number => Math.exp(-((hour - at) ** 2) / width);
  let state = seed;
  const values = edges.slice(1).map((time) => {
    const hour = time % 24;
    state = (state * 16_807) % 2_147_483_647;
    const shape = 0.15 + 0.85 * bump(hour, 8, 3) + 0.35 * bump(hour, 12.5, 8) + 0.8 * bump(hour, 17, 4);
    return Math.round(peak * shape * (0.9 + (0.2 * state) / 2_147_483_647));
  });
  return { edges, values };
}

/** Eight on-ramps with demands of their own, eight exits, and two stretches of three lanes among four. Both jam in the rush hours. */
function corridorOver(days: number): Problem {
  const interfaces = Array.from({ length: 20 }, (_, k) => {
    const x = k + 1;
    if (k % 5 === 4) return { x, parameters: { jamDensity: k % 10 === 4 ? 360 : 480 } };
    return k % 2 ? { x, exit: 0.1 } : { x, inflow: demand(600, days, 1000 * x), priority: 0.25 };
  });
  return {
    flux: 'triangular',
    parameters: { freeSpeed: 100, waveSpeed: 20, jamDensity: 480 },
    initial: 10,
    domain: [0, LENGTH],
    boundary: { left: { flow: demand(6000, days, 7), queue: true } },
    interfaces,
  };
}

function run(): Row[] {
  const day = corridorOver(1);
  const grid = { method: 'godunov', n: LENGTH / CELL } as const;
  // The morning's queues are there at 9 o'clock, so that is where the two answers are compared.
  const [exact, smeared] = [solve(day, 9), solve(day, 9, grid)];
  const share = exact.distance(smeared) / exact.integral(0, LENGTH);
  if (!(share < 0.01)) throw new Error(`Godunov's answer lies ${share} of the mass from the exact one.`);

  const tracked: Figures[] = [];
  for (const days of RISING_DAYS) {
    const problem = corridorOver(days);
    tracked.push(timesOf(Math.ceil(100 / days), () => solve(problem, 24 * days)));
  }
  const godunov = timesOf(3, () => solve(day, 24, grid));
  printTable(
    'A corridor with 20 interfaces, from reading the problem to its answer',
    ['Work', 'WASM ms'],
    [
      ...RISING_DAYS.map((days, k) => [`front-tracking, ${24 * days} hours`, timeOf(tracked[k])]),
      [`godunov at 10 m, 24 hours (${share.toExponential(0)} of the mass away)`, timeOf(godunov)],
    ],
  );
  // Each day has about the same number of events.
  const exponent = Math.log(tracked[2].total / tracked[1].total) / Math.log(RISING_DAYS[2] / RISING_DAYS[1]);
  return [
    target(
      'A day of the corridor: times as fast as godunov',
      godunov.total / tracked[0].total,
      'at least',
      100,
    ),
    target('The corridor: exponent of time against events', exponent, 'at most', 1.05),
  ];
}

export const corridor: Part = { run };
