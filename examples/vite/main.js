// Run `npm install shockfront vite` in this folder, and then `npx vite`.
import { solve } from 'shockfront';
import { solveMany } from 'shockfront/parallel';
import { plotProfiles } from 'shockfront/plot';

const problem = { flux: 'u^2/2', initial: 'sin(pi*x)/pi', domain: [0, 1] };
const u = solve(problem, 1.5);
document.getElementById('answer').textContent =
  `The shock is at ${u.shocks[0].x.toFixed(4)}, by ${u.stats.backend}.`;

const results = await solveMany([0, 1, 2, 3].map((time) => ({ problem, time })));
document.getElementById('plot').innerHTML = plotProfiles(results.map(({ solution }) => solution));
