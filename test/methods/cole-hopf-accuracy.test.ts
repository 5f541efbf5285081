import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/cases';
import { expectNear } from '../support/expectations';
import { distanceFrom, heatOracle, linesThrough } from '../support/heat-oracle';
import { VISCOUS_CASES } from '../support/viscous-cases';

const evenly = ([from, to], cells) =>
  Array.from({ length: cells + 1 }, (_, k) => from + ((to - from) * k) / cells);

/** The last solution must be the finest, since the error is integrated on its pieces. */
function expectErrorsWithin(exact, solutions, tolerances) {
  const finest = solutions.at(-1);
  const errorOf = distanceFrom(exact, [...finest.mesh, ...evenly(finest.window, 24)]);
  for (const [k, u] of solutions.entries()) {
    const where = `at t = ${u.time}, to ${tolerances[k]}`;
    expect(u.stats.method).toBe('cole-hopf');
    expect(errorOf(u), where).toBeLessThanOrEqual(u.errorEstimate);
    expect(u.errorEstimate, where).toBeLessThanOrEqual(tolerances[k]);
  }
}

describe.each(Object.entries(VISCOUS_CASES))('%s', (_, [given, data]) => {
  test.each([1, 1e-3, 1e-6])('true error ≤ estimate ≤ tolerance, with ν = %f', (viscosity) => {
    const tolerances = [1e-3, 1e-6, 1e-9, 1e-12];
    const evolutions = tolerances.map((tolerance) => prepare({ ...given, viscosity }, { tolerance }));
    for (const time of [2e-5, 0.3, 30])
      expectErrorsWithin(
        heatOracle(data, viscosity, time),
        evolutions.map((evolution) => evolution.at(time)),
        tolerances,
      );
  });

  test('the backends agree, and so do raster and at', () => {
    const [times, places] = [[1e-4, 0.02, 0.3, 4], evenly([0, 1], 37)];
    const [wasm, ts] = BACKENDS.map((backend) =>
      prepare({ ...given, viscosity: 0.004 }, { tolerance: 1e-10, backend }),
    );
    const [rows, others] = [wasm, ts].map((evolution) => evolution.raster(times, places));
    for (const [j, time] of times.entries()) {
      const u = wasm.at(time);
      expect(u.distance(ts.at(time))).toBeLessThan(1e-13);
      for (const [k, x] of places.entries()) {
        expectNear(rows[j * places.length + k], others[j * places.length + k], 1e-12);
        expectNear(rows[j * places.length + k], u.valueAt(x), 1e-10);
      }
    }
  });

  test('an answer does not depend on what was asked before', () => {
    const problem = { ...given, viscosity: 0.01 };
    const evolution = prepare(problem);
    evolution.raster([9, 1e-3, 0.11], [0.9, 0.1, 0.5, 0.3, 0.7]);
    for (const time of [3, 0.01, 0.7, 0.01]) {
      const [later, fresh] = [evolution.at(time), solve(problem, time)];
      expect(later.mesh).toEqual(fresh.mesh);
      expect(later.errorEstimate).toBe(fresh.errorEstimate);
      expect(later.sample(evenly([0, 1], 99))).toEqual(fresh.sample(evenly([0, 1], 99)));
    }
  });
});

describe.each(['periodic', 'line'])('600 rough samples, with the boundary %s', (boundary) => {
  const points = evenly([0, 1], 600).map((x, k) => [
    x,
    Math.sin(2 * Math.PI * x) / 2 + Math.sin((k % 600) ** 2) / 4,
  ]);
  const problem = {
    flux: 'burgers',
    initial: { x: points.map(([x]) => x), u: points.map(([, u]) => u) },
    domain: [0, 1],
    boundary,
    viscosity: 0.02,
  };

  test('are within their estimates through many levels', () => {
    const tolerances = [1e-3, 1e-7, 1e-12];
    for (const time of [0.01, 2])
      expectErrorsWithin(
        heatOracle(linesThrough(points, boundary === 'periodic'), 0.02, time),
        tolerances.map((tolerance) => solve(problem, time, { tolerance })),
        tolerances,
      );
  });

  test('need fewer pieces for a looser tolerance', () => {
    const [loose, tight] = [1e-3, 1e-11].map((tolerance) => solve(problem, 0.001, { tolerance }).mesh.length);
    expect(loose).toBeLessThan(tight);
  });
});

test.each([1e-2, 1e-6])('no value leaves the range of the data, at a tolerance of %f', (tolerance) => {
  const steps = { edges: [0, 0.3, 0.31, 0.7, 1], values: [0.1, 0.9, 0.2, 0.9] };
  for (const boundary of ['line', 'periodic', { left: 0.5, right: 0.5 }]) {
    const evolution = prepare(
      { flux: 'greenshields', initial: steps, domain: [0, 1], boundary, viscosity: 1e-3 },
      { tolerance },
    );
    const [times, places] = [[1e-6, 1e-3, 0.1], evenly([0, 1], 2000)];
    const values = [
      ...evolution.raster(times, places),
      ...times.flatMap((time) => [...evolution.at(time).sample(places)]),
    ];
    expect(Math.min(...values)).toBeGreaterThanOrEqual(0.1);
    expect(Math.max(...values)).toBeLessThanOrEqual(0.9);
  }
});

test('a narrow pair of spikes with no mass is not lost', () => {
  const points = [
    [0, 0],
    [0.6, 0],
    [0.60001, 1],
    [0.60003, -1],
    [0.60004, 0],
    [1, 0],
  ];
  const initial = { x: points.map(([x]) => x), u: points.map(([, u]) => u) };
  const solutions = [1e-6, 1e-11].map((tolerance) =>
    solve({ flux: 'burgers', initial, domain: [0, 1], boundary: 'periodic', viscosity: 1e-6 }, 1e-4, {
      tolerance,
    }),
  );
  const exact = heatOracle(linesThrough(points, true), 1e-6, 1e-4);
  expectErrorsWithin(exact, solutions, [1e-6, 1e-11]);
  expect(exact(0.60001)).toBeGreaterThan(0.05);
  for (const u of solutions) expectNear(u.valueAt(0.60001), exact(0.60001), 1e-6);
});
