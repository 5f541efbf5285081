// Run `npm install shockfront` in this folder, and serve it with any static server.
import { solve } from './node_modules/shockfront/dist/index.js';
import { plotProfiles } from './node_modules/shockfront/dist/plot.js';

const u = solve({ flux: 'u^2/2', initial: 'sin(pi*x)/pi', domain: [0, 1] }, 1.5);
const warnings = u.warnings.map(({ code }) => ` (${code})`).join('');

document.getElementById('answer').textContent =
  `The shock is at ${u.shocks[0].x.toFixed(4)}, by ${u.stats.backend}${warnings}.`;
document.getElementById('plot').innerHTML = plotProfiles(u);
