// Water displaces oil from a core. Lengths are in core lengths, and time is in pore volumes injected.
import { readFileSync, writeFileSync } from 'node:fs';
import { prepare, riemann } from 'shockfront';
import { readSwof } from 'shockfront/io';
import { plotCurves } from 'shockfront/plot';

const [relperm] = readSwof(readFileSync(new URL('waterflood.data', import.meta.url)));
const flux = { name: 'buckley-leverett', relperm, waterViscosity: 0.5, oilViscosity: 4 };
const [connate, flooded] = [relperm.s[0], relperm.s.at(-1)];
const core = prepare({ flux, initial: connate, domain: [0, 1], boundary: { left: flooded } });

// The fastest wave is the Buckley–Leverett front.
const front = riemann(flux, flooded, connate).waves.at(-1);
const volumes = Array.from({ length: 1001 }, (_, k) => k / 500);
const waterCut = core.valuesOverTime(1, volumes).map(core.flux);
// Whatever was injected and has not come out as water has pushed out oil.
const recovery = core.throughput(1, volumes).map((water, k) => (volumes[k] - water) / (1 - connate));

console.log(`Front saturation: ${front.left.toFixed(5)}`);
console.log(`Breakthrough, in pore volumes: ${(1 / front.speeds[0]).toFixed(5)}`);
console.log(`Water cut after 2 pore volumes: ${waterCut.at(-1).toFixed(5)}`);
console.log(`Recovery after 2 pore volumes: ${recovery.at(-1).toFixed(5)}`);

const curves = [
  { label: 'recovery', x: volumes, y: recovery },
  { label: 'water cut', x: volumes, y: waterCut },
];
writeFileSync(
  'waterflood.svg',
  plotCurves(curves, { title: 'A waterflood', xLabel: 'pore volumes injected', yLabel: 'fraction' }),
);
