import { solve } from './node_modules/shockfront/dist/index.js';

addEventListener('message', ({ data: { problem, time } }) => postMessage(solve(problem, time).toData()));
