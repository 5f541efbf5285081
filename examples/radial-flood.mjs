// A well injects water into a layer of oil, at a rate that varies. Lengths are in metres, and times in days.
import { writeFileSync } from 'node:fs';
import { prepare } from 'shockfront';
import { plotSpaceTime } from 'shockfront/plot';

const [well, edge, porosity, thickness, end] = [0.1, 100, 0.2, 10, 600];
const layer = prepare(
  {
    flux: { name: 'buckley-leverett', oilViscosity: 3, connateWater: 0.2, residualOil: 0.2 },
    // The flow spreads over the pores of a ring, so `mass` and `throughput` are cubic metres of water.
    coefficient: '1/(2*pi*porosity*thickness*x)',
    parameters: { porosity, thickness },
    // In cubic metres a day. The well is shut in from day 100 to day 200.
    rate: { edges: [0, 100, 200, end], values: [80, 0, 120] },
    initial: 0.2,
    domain: [well, edge],
    // All that enters is water. Unlike a saturation, this stays right if the flux is given a `gravity`.
    boundary: { left: { flow: 1 } },
  },
  { until: end },
);

const [front] = layer.shockPaths(end);
const oil = layer.at(end).mass(well, edge) - layer.at(0).mass(well, edge);
const oilAtFirst = 0.8 * Math.PI * (edge ** 2 - well ** 2) * porosity * thickness;

console.log(`Radius of the front during the shut-in, in metres: ${layer.at(150).shocks[0].x.toFixed(3)}`);
console.log(`Breakthrough at ${edge} m, in days: ${front.t.at(-1).toFixed(3)}`);
console.log(`Water cut after ${end} days: ${layer.flux(layer.at(end).valueAt(edge)).toFixed(4)}`);
console.log(`Recovery after ${end} days: ${(oil / oilAtFirst).toFixed(4)}`);

writeFileSync(
  'radial-flood.svg',
  plotSpaceTime(layer, end, {
    timeAxis: 'horizontal',
    title: 'Water saturation around an injector',
    xLabel: 'time (days)',
    yLabel: 'radius (m)',
  }),
);
