import { expect, test } from 'vitest';
import { sourceStep } from '../../src/approximation/source-step';
import { Parameters } from '../../src/formula/parameters';
import { withWorkspace } from '../../src/kernels/backends';
import { readSource } from '../../src/problem/source';
import { expectNear } from '../support/expectations';

test.each([
  ['a formula on wasm', '10^x*u*(1-u)', 'wasm'],
  ['a formula on ts', '10^x*u*(1-u)', 'ts'],
  ['a function', (u, x) => 10 ** x * u * (1 - u), 'wasm'],
])('each place takes the substeps that its own stiffness needs, for %s', (_, given, backend) => {
  const xs = Array.from({ length: 200 }, (_, k) => -4 + k / 20);
  const starts = xs.map((_, k) => 0.01 + (k % 7) / 4);
  withWorkspace(backend, (workspace) => {
    const step = sourceStep(readSource(given, new Parameters(undefined)), [-Infinity, Infinity], workspace);
    const states = workspace.copy(starts);
    const substeps = step(states, workspace.copy(xs), xs.length, 0, 1, 1e-8);
    // The logistic curve. An explicit rule would take about a million substeps at the last place alone.
    for (const [k, u] of states.view().entries())
      expectNear(u, 1 / (1 + (1 / starts[k] - 1) * Math.exp(-(10 ** xs[k]))), 1e-6);
    expect(substeps).toBeGreaterThan(xs.length);
    expect(substeps).toBeLessThan(500 * xs.length);
  });
});
