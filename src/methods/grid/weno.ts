// Fifth-order WENO on cell averages (Jiang and Shu), with the Z weights of Borges and others, which keep the
// order at extrema. The steps are those of Butcher's fifth-order Runge–Kutta method.
import { abs, add, divide, type Expression, multiply, square, subtract } from '../../formula/expression';
import { godunovFluxOf } from './godunov-flux';
import type { Field, Schedule } from './schedule';
import { applyFluxes, type FaceFluxes, type Scheme, stageFluxes } from './scheme';

/** Each row makes the next stage's state from the fluxes so far. The last makes the new state. */
const TABLEAU = [
  [1 / 4],
  [1 / 8, 1 / 8],
  [0, 0, 1 / 2],
  [3 / 16, -3 / 8, 3 / 8, 9 / 16],
  [-3 / 7, 8 / 7, 6 / 7, -12 / 7, 8 / 7],
  [7 / 90, 0, 32 / 90, 12 / 90, 32 / 90, 7 / 90],
];

const mix = (...terms: (readonly [number, Expression])[]): Expression =>
  terms.map(([weight, term]) => multiply(weight, term)).reduce((sum, term) => add(sum, term));

/** Six times how far each edge lies from a cell's average, given the four differences around it in units of the range. */
function edgeOffsets(a: Expression, b: Expression, c: Expression, d: Expression): Expression[] {
  const roughness = [
    [subtract(b, a), mix([3, b], [-1, a])],
    [subtract(c, b), add(b, c)],
    [subtract(d, c), mix([3, c], [-1, d])],
  ].map(([bend, slope]) => add(multiply(13 / 3, square(bend)), add(square(slope), 1e-40)));
  const spread = abs(subtract(roughness[0], roughness[2]));
  // 1 + spread ÷ each roughness, all multiplied by the three roughnesses, which saves three divisions.
  const [behind, middle, ahead] = roughness.map((own, k) =>
    multiply(add(own, spread), multiply(roughness[(k + 1) % 3], roughness[(k + 2) % 3])),
  );
  const edge = (far: Expression, near: Expression, [p, q, r, s]: readonly Expression[]): Expression => {
    const [first, second, third] = [far, multiply(6, middle), multiply(3, near)];
    const total = [
      multiply(first, mix([5, q], [-2, p])),
      multiply(second, mix([2, r], [1, q])),
      multiply(third, mix([4, r], [-1, s])),
    ];
    return divide(
      total.reduce((sum, term) => add(sum, term)),
      add(add(first, second), third),
    );
  };
  return [edge(ahead, behind, [d, c, b, a]), edge(behind, ahead, [a, b, c, d])];
}

const faces: FaceFluxes = (u, step) => {
  const { schedule, gridFlux } = step;
  const span = gridFlux.range[1] - gridFlux.range[0];
  const [rise] = schedule.map([u - 1, u], (left, right) => [multiply(1 / span, subtract(right, left))]);
  const [drops, gains] = schedule.map([rise - 1, rise, rise + 1, rise + 2], edgeOffsets);
  return schedule.map([u - 1, gains - 1, u, drops], (behind, gain, ahead, drop) => {
    const [left, right] = [add(multiply(span / 6, gain), behind), add(multiply(-span / 6, drop), ahead)];
    return [godunovFluxOf(gridFlux, left, right)];
  })[0];
};

/** Σ weight × field, four fields at a time. */
function combine(schedule: Schedule, terms: readonly (readonly [number, Field])[]): Field {
  const now = terms.slice(0, 4);
  const [sum] = schedule.map(
    now.map(([, field]) => field),
    (...values) => [mix(...values.map((value, k) => [now[k][0], value] as const))],
  );
  return terms.length > 4 ? combine(schedule, [[1, sum], ...terms.slice(4)]) : sum;
}

export const weno5: Scheme = {
  cfl: { usual: 0.8, greatest: 1.7 },
  isBounded: false,
  isConservative: true,
  stages: TABLEAU.length,
  write: (step) => {
    const { schedule } = step;
    const stage = schedule.keep();
    const fluxes: Field[] = [];
    TABLEAU.forEach((row, k) => {
      fluxes.push(stageFluxes(step, faces, k === 0 ? schedule.state : stage, TABLEAU[TABLEAU.length - 1][k]));
      schedule.hold(fluxes[k]);
      const terms = row.map((weight, j) => [weight, fluxes[j]] as const).filter(([weight]) => weight !== 0);
      applyFluxes(step, combine(schedule, terms), k + 1 < TABLEAU.length ? stage : schedule.state);
      schedule.recycle();
    });
  },
};
