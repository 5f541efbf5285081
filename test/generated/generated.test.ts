// Whole problems from a seed, against oracles and invariants. For a long run, or for one problem:
//
//   RUNS=20000 npx vitest run generated.test
//   KIND=diffusive RUNS=500 npx vitest run generated.test
//   FAMILY=network SEED=7 FIRST=1234 RUNS=1 npx vitest run generated.test
import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { settingsFor } from '../support/random';
import { judge } from './judge';
import { FAMILIES, generate } from './problems/generate';
import { formsOf, report } from './report';

const RUNS = { plain: 400, network: 45 };
const { KIND, FAMILY } = process.env;
const families = Object.keys(FAMILIES).filter((family) =>
  KIND ? KIND in FAMILIES[family] : family === (FAMILY ?? family),
);
const first = Number(process.env.FIRST ?? 0);

// Each problem has a deadline of its own, so the run needs none.
test.each(families)(
  'generated %s problems are solved within their estimates',
  { timeout: 0 },
  async (family) => {
    const { seed, numRuns } = settingsFor(RUNS[family]);
    const results = [];
    for (let index = first; index < first + numRuns; index++) {
      const start = performance.now();
      const made = generate(seed, index, family);
      results.push({ index, forms: formsOf(made), ...judge(made), ms: performance.now() - start });
      // The runner must hear from its worker now and then.
      await setImmediate();
    }
    process.stdout.write(`${report(seed, family, results)}\n`);
    expect(results.filter(({ failures }) => failures.length > 0).length, 'problems that failed').toBe(0);
  },
);
