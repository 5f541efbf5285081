// Prints jobs for a training set: periodic Burgers from seeded random Fourier series, at five times.
//   node examples/training-set.mjs 1000 | shockfront batch - --cells 1024 --out data.npy
const [count = 1000, seed = 1] = process.argv.slice(2).map(Number);
const MODES = 8;

// Park and Miller's generator, so that a seed gives the same set everywhere.
let state = seed;
function uniform() {
  state = (48_271 * state) % 2_147_483_647;
  return state / 2_147_483_647;
}

for (let id = 0; id < count; id++) {
  const terms = Array.from({ length: MODES }, (_, k) => {
    const amplitude = Math.sqrt(-2 * Math.log(uniform())) / (2 * (k + 1));
    return `${amplitude.toFixed(6)}*sin(2*pi*(${k + 1}*x + ${uniform().toFixed(6)}))`;
  });
  const problem = { flux: 'burgers', initial: terms.join(' + '), domain: [0, 1], boundary: 'periodic' };
  console.log(JSON.stringify({ id, problem, time: [0, 0.1, 0.2, 0.5, 1] }));
}
