// Run `npm install shockfront` in this folder, and serve it with any static server.
import { Solution } from './node_modules/shockfront/dist/index.js';

const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
worker.onmessage = ({ data }) => {
  const u = Solution.fromData(data);
  document.getElementById('answer').textContent =
    `The shock is at ${u.shocks[0].x.toFixed(4)}, by ${u.stats.backend}.`;
};
worker.postMessage({ problem: { flux: 'u^2/2', initial: 'sin(pi*x)/pi', domain: [0, 1] }, time: 1.5 });
