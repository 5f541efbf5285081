// The three-point schemes of Cameron's notes, whose equation numbers these are.
import {
  add,
  type Expression,
  less,
  multiply,
  polynomialDegree,
  select,
  subtract,
} from '../../formula/expression';
import { godunovFlux } from './godunov-flux';
import {
  conservativeStep,
  type FaceFluxes,
  fluxOf,
  isPlain,
  paceOf,
  type Scheme,
  type Step,
  speedOf,
} from './scheme';

type Formula = (
  step: Step,
  left: Expression,
  right: Expression,
  leftFlux: Expression,
  rightFlux: Expression,
) => Expression;

const FIRST_ORDER = { usual: 0.9, greatest: 1 };
/** An overshoot is faster than any state of the data. */
const OSCILLATING = { usual: 0.8, greatest: 1 };

const mean = (a: Expression, b: Expression): Expression => multiply(0.5, add(a, b));

function facesBy(formula: Formula): FaceFluxes {
  return (u, step) => {
    const [f] = step.schedule.map([u], (state) => [fluxOf(step, state)]);
    return step.schedule.map([u - 1, u, f - 1, f], (...values) => [
      formula(step, values[0], values[1], values[2], values[3]),
    ])[0];
  };
}

function threePoint(isBounded: boolean, formula: Formula): Scheme {
  return {
    cfl: isBounded ? FIRST_ORDER : OSCILLATING,
    isBounded,
    isConservative: true,
    stages: 1,
    write: (step) => conservativeStep(step, facesBy(formula)),
  };
}

const generalGodunov = threePoint(true, ({ gridFlux }, ...values) => godunovFlux(gridFlux, ...values));

/** A sonic point this many ranges away would cost digits in the quadratic kernel. */
const FARTHEST_SONIC = 100;

export const godunov: Scheme = {
  ...generalGodunov,
  write: (step) => {
    const { schedule, gridFlux, ratio } = step;
    const { curvature = 0 } = gridFlux.flux;
    const [low, high] = gridFlux.range;
    const offset = gridFlux.flux.speedAt(low) / curvature;
    if (!(isPlain(step) && (schedule.isPolygon || Math.abs(offset) <= FARTHEST_SONIC * (high - low))))
      return generalGodunov.write(step);
    schedule.fillGhosts(schedule.state, 1);
    schedule.update(ratio, curvature && low - offset, curvature / 2);
  },
};

/** (53). Its own diffusion leaves no room for more, and never pauses, so with a viscosity or a rate it takes the least that is stable: Rusanov's. */
export const laxFriedrichs: Scheme = threePoint(true, (step, left, right, leftFlux, rightFlux) => {
  const [slow, fast] = step.gridFlux.speeds;
  const damping = isPlain(step) ? 1 / step.ratio : Math.max(-slow, fast);
  return add(multiply(damping / 2, subtract(left, right)), mean(leftFlux, rightFlux));
});

/** (14), with f' taken at the mean of the two states. */
export const laxWendroff: Scheme = threePoint(false, (step, left, right, leftFlux, rightFlux) =>
  add(
    multiply(
      multiply(paceOf(step, 0.5, mean(left, right)), speedOf(step, mean(left, right))),
      subtract(leftFlux, rightFlux),
    ),
    mean(leftFlux, rightFlux),
  ),
);

/** (54) */
const generalRichtmyer = threePoint(false, (step, left, right, leftFlux, rightFlux) =>
  fluxOf(
    step,
    add(multiply(paceOf(step, 0.5, mean(left, right)), subtract(leftFlux, rightFlux)), mean(left, right)),
  ),
);

/** For f = au² + bu + c, Δf is Δu (a Σu + b), which saves a pass. */
const quadraticRichtmyer: FaceFluxes = (u, step) =>
  step.schedule.map([u - 1, u], (left, right) => {
    const { flux } = step.gridFlux;
    const pace = paceOf(step, 0.5, mean(left, right));
    const [a, b] = [(flux.curvature as number) / 2, flux.speedAt(0)].map(
      (factor) => factor && multiply(multiply(factor, pace), subtract(left, right)),
    );
    return [fluxOf(step, add(multiply(add(left, right), add(a, 0.5)), b))];
  })[0];

export const richtmyer: Scheme = {
  ...generalRichtmyer,
  write: (step) =>
    polynomialDegree(step.gridFlux.flux.f) <= 2 && step.gridFlux.flux.curvature
      ? conservativeStep(step, quadraticRichtmyer)
      : generalRichtmyer.write(step),
};

/** (55) */
export const macCormack: Scheme = threePoint(false, (step, left, _, leftFlux, rightFlux) =>
  mean(rightFlux, fluxOf(step, add(multiply(paceOf(step, 1, left), subtract(leftFlux, rightFlux)), left))),
);

/** §9.5: the side is chosen by the jump's speed, so a standing expansion shock stays. */
export const upwind: Scheme = threePoint(true, (_, left, right, leftFlux, rightFlux) =>
  select(less(multiply(subtract(leftFlux, rightFlux), subtract(left, right)), 0), rightFlux, leftFlux),
);

/** §9.1: differences of u_t + f'(u) u_x = 0, which move a shock at the wrong speed. */
export const upwindNonconservative: Scheme = {
  cfl: FIRST_ORDER,
  isBounded: true,
  isConservative: false,
  stages: 1,
  write: (step) => {
    const { schedule } = step;
    const u = schedule.state;
    schedule.fillGhosts(u, 1);
    schedule.closeEnds(0, 1);
    const [change] = schedule.map([u - 1, u, u + 1], (left, state, right) => {
      const speed = speedOf(step, state);
      return [multiply(speed, select(less(speed, 0), subtract(state, right), subtract(left, state)))];
    });
    schedule.map([u, change], (state, slope) => [add(multiply(paceOf(step, 1, state), slope), state)], [u]);
  },
};
