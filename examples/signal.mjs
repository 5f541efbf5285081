// One lane leads to a traffic signal. Lengths are in metres, and times in seconds.
import { writeFileSync } from 'node:fs';
import { prepare } from 'shockfront';
import { plotCurves } from 'shockfront/plot';

const flux = { name: 'triangular', freeSpeed: 15, waveSpeed: 5, jamDensity: 0.16 };
const [length, demand, red, cycle] = [300, 0.25, 45, 90];
const road = prepare({
  flux,
  initial: demand / flux.freeSpeed,
  domain: [0, length],
  boundary: {
    left: { flow: demand },
    // Red is a jam just beyond the stop line, and green is an empty road.
    right: { edges: [0, red, cycle], values: [flux.jamDensity, 0], period: cycle },
  },
});

const times = Array.from({ length: 1801 }, (_, k) => k / 10);
const waves = road.shockPaths(2 * cycle);
const queue = length - Math.min(...waves.flatMap(({ x }) => [...x]));
// The delay is the area between the counts of cars that would have passed, and of those that have.
const waiting = road.throughput(length, times).map((passed, k) => demand * times[k] - passed);
const delay = waiting.reduce((sum, cars) => sum + cars * times[1], 0) / (demand * times.at(-1));

console.log(`Longest queue, in metres: ${queue.toFixed(2)}`);
console.log(`Mean delay of a car, in seconds: ${delay.toFixed(2)}`);

const entries = Array.from({ length: 23 }, (_, k) => (2 * k) / demand);
const curves = [
  ...waves.map(({ t, x }) => ({ label: 'waves', x: t, y: x })),
  ...entries.map((start) => ({
    label: 'every other car',
    x: times,
    y: road.trajectory(0, times, { start }),
  })),
];
writeFileSync(
  'signal.svg',
  plotCurves(curves, { title: 'Two cycles of a signal', xLabel: 'time (s)', yLabel: 'position (m)' }),
);
