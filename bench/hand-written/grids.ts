// Three grid schemes for Burgers' equation in a period, as plain loops with the flux written in. Each takes a step in one
// pass and in place, and carries its neighbours in variables. The number of cells must be a multiple of 4.

import { greater, lesser } from '../../assembly/scalar/numbers';

/** One step of `u`, whose cells run from 2 to `end`, between two ghosts on each side. `ratio` is Δt/Δx. */
type Step = (u: Float64Array, end: number, ratio: number) => void;

/** Twice Godunov's flux. */
function squaredReach(left: number, right: number): number {
  if (right >= 0) return left < 0 ? 0 : left * left;
  return left > -right ? left * left : right * right;
}

/** Twice the flux of the state at the face after half a step, in which Δf has been factored. */
function squaredMiddle(left: number, right: number, quarter: number): number {
  const middle = (left + right) * (0.5 + quarter * (left - right));
  return middle * middle;
}

/** An engine checks the array again on each turn of a loop, so each turn takes several cells. */
function threePoint(u: Float64Array, end: number, ratio: number, flux: typeof squaredMiddle): void {
  const half = ratio / 2;
  const quarter = ratio / 4;
  let a = u[2];
  let behind = flux(u[1], a, quarter);
  for (let i = 2; i < end; i += 4) {
    const b = u[i + 1];
    const c = u[i + 2];
    const d = u[i + 3];
    const next = u[i + 4];
    const first = flux(a, b, quarter);
    const second = flux(b, c, quarter);
    const third = flux(c, d, quarter);
    const ahead = flux(d, next, quarter);
    u[i] = a - half * (first - behind);
    u[i + 1] = b - half * (second - first);
    u[i + 2] = c - half * (third - second);
    u[i + 3] = d - half * (ahead - third);
    a = next;
    behind = ahead;
  }
}

const godunov: Step = (u, end, ratio) => threePoint(u, end, ratio, squaredReach);
const richtmyer: Step = (u, end, ratio) => threePoint(u, end, ratio, squaredMiddle);

/** Half the monotonised central slope. */
function halfSlope(behind: number, ahead: number): number {
  const central = 0.25 * (behind + ahead);
  if (behind > 0) return ahead > 0 ? lesser(central, lesser(behind, ahead)) : 0;
  return ahead < 0 ? greater(central, greater(behind, ahead)) : 0;
}

const muscl: Step = (u, end, ratio) => {
  const half = ratio / 2;
  let a = u[2];
  let b = u[3];
  let rise = b - a;
  const before = halfSlope(u[1] - u[0], a - u[1]);
  const own = halfSlope(a - u[1], rise);
  let edge = a - ratio * a * own + own;
  let behind = squaredReach(u[1] - ratio * u[1] * before + before, a - ratio * a * own - own);
  for (let i = 2; i < end; i += 2) {
    const c = u[i + 2];
    const d = u[i + 3];
    const firstSlope = halfSlope(rise, c - b);
    rise = d - c;
    const secondSlope = halfSlope(c - b, rise);
    const firstMoved = b - ratio * b * firstSlope;
    const secondMoved = c - ratio * c * secondSlope;
    const middle = squaredReach(edge, firstMoved - firstSlope);
    const ahead = squaredReach(firstMoved + firstSlope, secondMoved - secondSlope);
    u[i] = a - half * (middle - behind);
    u[i + 1] = b - half * (ahead - middle);
    a = c;
    b = d;
    edge = secondMoved + secondSlope;
    behind = ahead;
  }
};

const STEPS = { godunov, richtmyer, muscl };
export type SchemeName = keyof typeof STEPS;

/** The cell averages after `steps` steps from 0.5 + sin 2πx. */
export function marchWave(scheme: SchemeName, n: number, time: number, steps: number): Float64Array {
  const u = new Float64Array(n + 4);
  const damping = (n / Math.PI) * Math.sin(Math.PI / n);
  for (let i = 0; i < n; i++) u[i + 2] = 0.5 + damping * Math.sin((2 * Math.PI * (i + 0.5)) / n);
  for (let step = 0; step < steps; step++) {
    u[0] = u[n];
    u[1] = u[n + 1];
    u[n + 2] = u[2];
    u[n + 3] = u[3];
    STEPS[scheme](u, n + 2, (time * n) / steps);
  }
  return u.subarray(2, n + 2);
}
