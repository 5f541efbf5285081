import { prepare } from 'shockfront';
import { plotSpaceTime } from 'shockfront/plot';
import { describe, expect, test } from 'vitest';
import { expectError, expectNear } from '../support/expectations';

/** The free speed is 1, waves go back at 1, and the capacity is half the jam density. */
const road = (initial, interfaces, more = {}, options = {}) =>
  prepare(
    {
      flux: 'min(u, J - u)',
      parameters: { J: 2 },
      states: [0, 2],
      initial,
      domain: [0, 10],
      boundary: { left: { flow: initial } },
      interfaces,
      ...more,
    },
    { until: 40, ...options },
  );
const RED = { edges: [0, 8, 99], values: [0, 1] };
const expectAll = (found, expected, tolerance) => {
  expect(found.length).toBe(expected.length);
  for (const [k, value] of expected.entries()) expectNear(found[k], value, tolerance);
};

describe('across interfaces', () => {
  test('a lane drop delays each car as a point queue would', () => {
    const initial = { edges: [0, 6, 10], values: [0.6, 0.5] };
    const drop = [{ x: 6, parameters: { J: 1 }, states: [0, 1] }];
    // The car that enters at t is number 0.6 (6 + t), and 0.5 pass in a unit of time.
    const starts = [3, 0, 7.3, 11];
    const expected = starts.map((t) => 1.2 * (6 + t) + 4 - t);
    const more = { initial, boundary: { left: { flow: 0.6 } } };
    expectAll(road(0, drop, more).travelTime(0, 10, starts), expected, 1e-11);
    expectAll(road(0, drop, more, { method: 'godunov', n: 200 }).travelTime(0, 10, starts), expected, 0.02);
    expectAll(road(0, drop, more).trajectory(0, [9, 2, 7]), [7.8, 2, 6 - 0.2 / 3], 1e-11);
    expect(road(0, drop, more).trajectory(0, [12])[0]).toBeNaN();
    expect(road(0, drop, more).travelTime(0, 10, [35, 41])).toEqual(Float64Array.of(Infinity, Infinity));
  });

  test('a car waits at a red light, in a queue or alone', () => {
    // One unit of mass is ahead of it, which stands on a length of ½ and clears in a time of 1.
    const busy = road(0.5, [{ x: 5, capacity: RED }]);
    expectAll(busy.trajectory(3, [1, 4, 8.4, 9, 11]), [4, 4.5, 4.5, 5, 7], 1e-11);
    expectAll(busy.travelTime(5, 7, [2]), [8], 1e-11);
    const empty = road(0, [{ x: 5, capacity: RED }]);
    expectAll(empty.trajectory(0, [3, 6, 8, 10]), [3, 5, 5, 7], 1e-12);
    expectAll(empty.travelTime(0, 10, [0, 2, 4]), [13, 11, 10], 1e-12);
    expectAll(empty.travelTime(0, 5, [0]), [5], 1e-12);
    const formula = road(0, [{ x: 5, capacity: 't > 8' }]);
    expectAll(formula.travelTime(0, 10, [0]), [13], 1e-9);
  });

  test('a wall and a shut outlet stop a car on an empty road', () => {
    expectAll(road(0, undefined, { boundary: { right: 'wall' } }).trajectory(7, [2, 20]), [9, 10], 1e-12);
    const places = road(0, undefined, { boundary: { right: { capacity: RED } } }).trajectory(7, [6, 9]);
    expect([...places]).toEqual([10, Number.NaN]);
  });

  test('an empty road has the free speed of each link', () => {
    const slower = road(0, [{ x: 4, flux: 'min(u/2, J - u)' }]);
    expectAll(slower.trajectory(0, [2, 8]), [2, 6], 1e-12);
    expectAll(slower.travelTime(1, 9, [0.3]), [13], 1e-12);
  });

  test('a car stays on the road past a ramp and an exit', () => {
    // Steady flows of 0.09, 0.21 and 0.16 have the densities 0.1, 0.3 and 0.2.
    const steady = prepare(
      {
        flux: 'u*(1 - u)',
        initial: { edges: [0, 1, 2, 3], values: [0.1, 0.3, 0.2] },
        domain: [0, 3],
        boundary: { left: 0.1 },
        interfaces: [
          { x: 1, inflow: 0.12 },
          { x: 2, exit: 5 / 21 },
        ],
      },
      { until: 9 },
    );
    expectAll(steady.travelTime(0, 3, [0, 2.2]), [0, 0].fill(1 / 0.9 + 1 / 0.7 + 1 / 0.8), 1e-7);
    expectAll(steady.trajectory(0.1, [2, 3], { start: 1 }), [1, 1.7], 1e-7);
  });

  test('a ramp with priority holds up the main road', () => {
    // The ramp takes 0.6 of the capacity, and leaves 0.4 for a flow of 0.8.
    const merge = road(0.8, [{ x: 5, inflow: 0.6 }]);
    expectAll(merge.travelTime(3, 9, [0]), [1.6 / 0.4 + 4], 1e-11);
  });

  test('a car goes round a ring, either way, and on the clock of a rate', () => {
    const ring = (more) =>
      prepare(
        {
          flux: 'c*u',
          parameters: { c: 1 },
          initial: { edges: [0, 1, 2], values: [1, 0.5] },
          domain: [0, 2],
          boundary: 'periodic',
          interfaces: [{ x: 1, parameters: { c: 2 } }],
          ...more,
        },
        { until: 9 },
      );
    expectAll(ring({}).trajectory(0.5, [0.75, 1.5, 3.25]), [1.5, 2.5, 4.75], 1e-11);
    expectAll(ring({}).travelTime(0, 6, [1]), [4.5], 1e-11);
    expectAll(ring({ rate: '2*t' }).travelTime(0, 6, [0]), [Math.sqrt(4.5)], 1e-11);
    expectAll(ring({ coefficient: -1 }).trajectory(0.5, [0.75, 1.5]), [-0.5, -1.5], 1e-11);
  });

  test('a particle moves at f/m through layers with their own storage', () => {
    const layers = prepare(
      {
        flux: 'u',
        storage: '2*u',
        initial: 1,
        domain: [0, 2],
        boundary: { left: 1 },
        interfaces: [{ x: 1, storage: '5*u' }],
      },
      { until: 9 },
    );
    expectAll(layers.travelTime(0, 2, [0.5]), [7], 1e-11);
  });

  test('the past is refused, and flux needs a place where it varies', () => {
    const drop = road(0.2, [{ x: 6, parameters: { J: 1 }, states: [0, 1] }]);
    expectError(() => drop.trajectory(5, [1], { start: 2 }), 'method-unsuitable', /only followed forward/);
    expectError(() => drop.flux(0.75), 'invalid-input', /flux\(u, x\)/);
    expect([drop.flux(0.75, 6), drop.flux(0.75, 7)]).toEqual([0.75, 0.25]);
    expect(road(0.2, [{ x: 5, capacity: RED }]).flux(0.75)).toBe(0.75);
  });

  test('the space-time map draws them', () => {
    const corridor = road(0.5, [{ x: 5, capacity: RED }]);
    expect(plotSpaceTime(corridor, 20, { trajectories: [0, { x: 0, start: 5 }] })).toContain('trajectories');
  });
});

describe('through a source', () => {
  test.each([
    [{}, 1e-6],
    [{ method: 'front-tracking', tolerance: 1e-4 }, 1e-4],
    [{ method: 'muscl', n: 100 }, 2e-3],
  ])('a drop of rain runs down a plane: %o', (options, tolerance) => {
    // In the steady flow u² = x + 1, so √(x + 1) grows by t/2.
    const plane = prepare(
      { flux: 'u^2', source: 1, initial: 'sqrt(x + 1)', domain: [0, 3], boundary: { left: 1 } },
      { until: 4, ...options },
    );
    expectAll(plane.trajectory(0, [1]), [1.25], tolerance);
    expectAll(plane.travelTime(0, 3, [0.5]), [2], tolerance);
  });

  test('a particle is overtaken by a decaying shock', () => {
    // With τ = 1 − exp(−t), the shock from 2 to 1 is at 1.5 τ. It meets the particle at τ = ½.
    const decay = prepare({ flux: 'burgers', source: '-u', initial: 'x < 0 ? 2 : 1', domain: [-1, 2] });
    expectAll(decay.trajectory(0.5, [2]), [0.75 + (0.5 - Math.exp(-2))], 1e-5);
  });

  test('a rate, a storage and an interface act together with it', () => {
    const column = prepare(
      {
        flux: 'u',
        storage: '2*u',
        rate: '1 + t',
        source: '-u',
        initial: 0,
        domain: [0, 2],
        boundary: { left: 1 },
        interfaces: [{ x: 1, storage: '3*u' }],
      },
      { until: 4, tolerance: 1e-3 },
    );
    // t + t²/2 must grow from 1.5 by 2 + 3.
    expectAll(column.travelTime(0, 2, [1]), [Math.sqrt(14) - 2], 1e-5);
  });

  test('a viscosity is refused', () => {
    const viscous = prepare({ flux: 'u', source: '-u', viscosity: 0.1, initial: 1, domain: [0, 1] });
    expectError(() => viscous.trajectory(0, [1]), 'method-unsuitable', /together with a source/);
  });
});
