// MUSCL–Hancock: a limited slope in each cell, moved on by half a step, then Godunov's flux.
import { add, clamp, multiply, subtract } from '../../formula/expression';
import { godunovFluxOf, greatest, least } from './godunov-flux';
import { conservativeStep, type FaceFluxes, paceOf, type Scheme, speedOf } from './scheme';

/** Without convexity a steeper limiter than minmod holds together shocks that should open, and converges to a wrong answer. */
const faces: FaceFluxes = (u, step) => {
  const { schedule, gridFlux } = step;
  const [leftEdges, rightEdges] = schedule.map([u - 1, u, u + 1], (left, state, right) => {
    const [behind, ahead] = [subtract(state, left), subtract(right, state)];
    // A minmod is whichever of its terms is nearest to 0, or 0 if their signs differ.
    const half = gridFlux.bendsBothWays
      ? multiply(0.5, clamp(behind, least(ahead, 0), greatest(ahead, 0)))
      : clamp(
          multiply(0.25, subtract(right, left)),
          least(greatest(behind, ahead), 0),
          greatest(least(behind, ahead), 0),
        );
    const moved = add(multiply(multiply(paceOf(step, -1, state), speedOf(step, state)), half), state);
    return [subtract(moved, half), add(moved, half)];
  });
  return schedule.map([rightEdges - 1, leftEdges], (left, right) => [
    godunovFluxOf(gridFlux, left, right),
  ])[0];
};

export const muscl: Scheme = {
  cfl: { usual: 0.8, greatest: 1 },
  isBounded: false,
  isConservative: true,
  stages: 1,
  write: (step) => conservativeStep(step, faces),
};
