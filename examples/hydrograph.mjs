// Half an hour of rain falls on a dry slope, and runs off by Manning's law. Lengths are in metres, and times in seconds.
import { writeFileSync } from 'node:fs';
import { prepare } from 'shockfront';
import { plotCurves } from 'shockfront/plot';

const [length, rain, storm, end] = [100, 1e-5, 1800, 3600];
const slope = prepare({
  // u is the water's depth, and the 2 is the square root of the slope, divided by Manning's n.
  flux: '2*u^(5/3)',
  source: 'rain*(t < storm)',
  parameters: { rain, storm },
  initial: 0,
  domain: [0, length],
  boundary: { left: 'wall' },
});

const times = Array.from({ length: end / 2 + 1 }, (_, k) => 2 * k);
const litres = slope.valuesOverTime(length, times).map((depth) => 1000 * slope.flux(depth));
const peak = Math.max(...litres);
const reached = times[litres.findIndex((flow) => flow > 0.999 * peak)];
const halved = times[litres.findLastIndex((flow) => flow > peak / 2) + 1];
const runoff = slope.throughput(length, [end])[0] / (rain * storm * length);

console.log(`Peak outflow, in litres a second for each metre of width: ${peak.toFixed(4)}`);
console.log(`Time of concentration, in minutes: ${(reached / 60).toFixed(1)}`);
console.log(`Time at which the outflow has halved, in minutes: ${(halved / 60).toFixed(1)}`);
console.log(`Share of the rain that has run off after an hour: ${runoff.toFixed(4)}`);

const minutes = times.map((time) => time / 60);
writeFileSync(
  'hydrograph.svg',
  plotCurves(
    [
      { label: 'rain', x: minutes, y: times.map((time) => (time < storm ? 1000 * rain * length : 0)) },
      { label: 'outflow', x: minutes, y: litres },
    ],
    { title: "A storm's hydrograph", xLabel: 'time (min)', yLabel: 'flow (L/s for each metre)' },
  ),
);
