// A pulse of solute passes through a column that sorbs it by Freundlich's isotherm: (c + K c^a)_t + c_x = 0.
// Lengths are in column lengths, and time is in pore volumes.
import { writeFileSync } from 'node:fs';
import { solve } from 'shockfront';
import { plotCurves } from 'shockfront/plot';

// With x and t swapped, this is a conservation law for c. The feed over time is its initial data, and the
// solution at the "time" 1 is the record at the outlet.
const [feed, pulse, end] = [1, 4, 16];
const outlet = solve(
  {
    flux: 'u + K*u^a',
    parameters: { K: 2, a: 0.6 },
    initial: { edges: [0, pulse, end], values: [feed, 0] },
    domain: [0, end],
    boundary: { left: 0 },
  },
  1,
);

console.log(`Breakthrough, in pore volumes: ${outlet.shocks[0].x.toFixed(5)}`);
console.log(`Concentration after 10 pore volumes: ${outlet.valueAt(10).toFixed(5)}`);
console.log(
  `Share recovered after ${end} pore volumes: ${(outlet.integral(0, end) / (feed * pulse)).toFixed(5)}`,
);

const { x, u } = outlet.polyline();
writeFileSync(
  'sorption.svg',
  plotCurves([{ x, y: u }], {
    title: 'The breakthrough curve of a pulse',
    xLabel: 'pore volumes',
    yLabel: 'concentration at the outlet',
  }),
);
