// Solids settle in a closed column, and then in a clarifier that is fed. x is the height, so a flux downward is negative.
import { writeFileSync } from 'node:fs';
import { prepare } from 'shockfront';
import { plotSpaceTime } from 'shockfront/plot';

// Richardson and Zaki's law, with u the solids' share of the volume.
const column = prepare({
  flux: '-u*(1 - u)^4.65',
  states: [0, 1],
  initial: 0.1,
  domain: [0, 1],
  boundary: { left: 'wall', right: 'wall' },
});
const [[, surface]] = column.at(2).regionsAbove(0.05);
console.log(`Height of the suspension at t = 2: ${surface.toFixed(4)}`);
console.log(`Share of solids just below its surface: ${column.at(2).shocks[0].left.toFixed(4)}`);
writeFileSync(
  'settling.svg',
  plotSpaceTime(column, 3, { timeAxis: 'horizontal', title: 'A settling column', yLabel: 'height' }),
);

// Vesilind's law, in kg/m³, metres and hours. The tank reaches from x = −3 to 1, and is fed at 0.
// Water rises at 1 m/h above the feed, and sinks at 0.5 m/h below it. In the pipes beyond the tank nothing settles.
const [bottom, feed, top, overloaded, end] = [-3, 0, 1, 10, 40];
const clarifier = prepare({
  flux: '(x > 0 ? u : -u/2) - (-3 < x < 1)*8*u*exp(-0.45*u)',
  initial: 0,
  domain: [-3.5, 1.5],
  boundary: { left: 'open', right: 'open' },
  interfaces: [{ x: feed, inflow: { edges: [0, overloaded, 1000], values: [5, 7] }, rule: 'viscous' }],
});
const [before, after] = clarifier.valuesOverTime(bottom - 0.25, [overloaded, 1000]);
console.log(`Underflow at a feed of 5 kg/m²/h, in kg/m³: ${before.toFixed(2)}`);
console.log(`Underflow after a long overload of 7, in kg/m³: ${after.toFixed(2)}`);
console.log(
  `Overflow after that overload, in kg/m³: ${clarifier.valuesOverTime(top + 0.25, [1000])[0].toFixed(2)}`,
);
writeFileSync(
  'clarifier.svg',
  plotSpaceTime(clarifier, end, {
    timeAxis: 'horizontal',
    title: 'The sludge blanket of an overloaded clarifier rises',
    xLabel: 'time (h)',
    yLabel: 'height (m)',
  }),
);
