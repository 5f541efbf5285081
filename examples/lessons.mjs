// Three ways in which a consistent, stable scheme fails at a jump. Each is drawn against the exact solution.
import { writeFileSync } from 'node:fs';
import { solve } from 'shockfront';
import { plotProfiles } from 'shockfront/plot';

function compare(file, title, flux, [left, right], methods) {
  const problem = { flux, initial: { edges: [-1.5, 0, 1.5], values: [left, right] } };
  const runs = methods.map((method) => solve(problem, 1, { method, n: 150 }));
  const labels = [...methods, 'exact'];
  writeFileSync(file, plotProfiles([...runs, solve(problem, 1)], { title, labels, window: [-1.5, 1.5] }));
  return runs;
}

// Out of conservation form, the jump from 1 to 0 never moves. Its mass tells where it is.
const shocks = compare(
  'wrong-speed.svg',
  'A shock at the wrong speed',
  'burgers',
  [1, 0],
  ['upwind-nonconservative', 'upwind'],
);
for (const run of shocks)
  console.log(`The shock's place by ${run.stats.method}: ${run.integral(0, 1.5).toFixed(4)}`);

// The jump from −1 to 1 has the speed 0, so upwind keeps it. Godunov's flux knows that a fan opens.
const fans = compare('expansion-shock.svg', 'An expansion shock', 'burgers', [-1, 1], ['upwind', 'godunov']);
for (const run of fans) console.log(`u(0.25) by ${run.stats.method}: ${run.valueAt(0.25).toFixed(4)}`);

// The error of Lax–Wendroff is dispersive: short waves lag behind the jump.
const [wiggles] = compare(
  'oscillations.svg',
  'Oscillations behind a jump',
  'advection',
  [1, 0],
  ['lax-wendroff', 'muscl'],
);
console.log(`The overshoot of lax-wendroff: ${(Math.max(...wiggles.polyline().u) - 1).toFixed(4)}`);
