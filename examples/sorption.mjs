// A pulse of solute passes through a column that sorbs it by Freundlich's isotherm: (c + K c^a)_t + c_x = 0.
// Lengths are in column lengths, and time is in pore volumes.
import { writeFileSync } from 'node:fs';
import { prepare } from 'shockfront';
import { plotCurves } from 'shockfront/plot';

const [feed, pulse, end] = [1, 4, 16];
const column = prepare(
  {
    flux: 'c',
    storage: 'c + K*c^a',
    parameters: { K: 2, a: 0.6 },
    initial: 0,
    domain: [0, 1],
    boundary: { left: { edges: [0, pulse, end], values: [feed, 0] } },
  },
  { until: end },
);

const [front] = column.shockPaths(end);
console.log(`Breakthrough, in pore volumes: ${front.t.at(-1).toFixed(5)}`);
console.log(`Concentration after 10 pore volumes: ${column.valuesOverTime(1, [10])[0].toFixed(5)}`);
console.log(
  `Share recovered after ${end} pore volumes: ${(column.throughput(1, [end])[0] / (feed * pulse)).toFixed(5)}`,
);

const times = Array.from({ length: 801 }, (_, k) => (end * k) / 800);
writeFileSync(
  'sorption.svg',
  plotCurves([{ x: times, y: column.valuesOverTime(1, times) }], {
    title: 'The breakthrough curve of a pulse',
    xLabel: 'pore volumes',
    yLabel: 'concentration at the outlet',
  }),
);
