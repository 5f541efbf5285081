// The best oracle for a case. Every one works in y = ∫dx/|a|, which is 0 at the domain's start, and is
// { kind, potentialAt(y, accuracy): { value, doubt }, landings, points }: the potential up to a constant, places
// that the data's features reach, and how many points it can afford.
import { accumulate, extentOf, inverseOf } from '../numerics';
import { constantProfile } from '../problems/profiles';
import { coleHopfOracle } from './cole-hopf';
import { frontOracle } from './fronts';
import { convexPart, hopfOracle, senseOfData } from './hopf';
import { massOracle } from './masses';
import { viscousGridOracle } from './viscous-grid';

/** Where every wave moves one way, the end that they enter by, and the flow through it. */
function inletOf({ law, ends, outer, time, coefficient }) {
  const [slowest, fastest] = extentOf(law.slopes.map(({ u }) => u));
  if (slowest < 0 && fastest > 0) return undefined;
  const end = slowest < 0 ? 1 : 0;
  const { signal, toState, isFlow } = ends[end] ?? {
    signal: constantProfile([0, time], outer[end]),
    toState: (u) => u,
  };
  return {
    end,
    isFlow,
    toState,
    flow: accumulate(signal, (_, u) => (isFlow ? coefficient.sign * u : law.f(u))),
    stateOfFlow: inverseOf(law.f, law.range),
    isConstant: signal.form === 'constant',
  };
}

/** The case with its integrals. One that restarts from an earlier solution is the first problem at the sum of the times. */
export function modelOf(made) {
  const { coefficient, domain, data, earlier } = made;
  const model = {
    ...made,
    time: made.time + (earlier?.time ?? 0),
    toY: coefficient.toY,
    length: coefficient.toY(domain[1]),
  };
  if (made.masses) return { ...model, mass: { total: made.masses.reduce((sum, { mass }) => sum + mass, 0) } };
  model.mass = accumulate(data, (x, u) => u / coefficient.speedAt(x));
  if (made.extent === 'bounded') model.inlet = inletOf(model);
  return model;
}

const named = (kind, oracle) => oracle && { kind, ...oracle };

export function oracleFor(model) {
  const { law, extent, inlet, ends, time, length } = model;
  if (model.masses) return named('point masses', massOracle(model));
  if (model.viscosity)
    return extent !== 'bounded' && model.flux.curvature
      ? named('Cole–Hopf', coleHopfOracle(model))
      : named('viscous grid', viscousGridOracle(model));
  if (extent === 'bounded' && !inlet)
    return ends.every((end) => end?.signal.isSteps) ? named('front tracking', frontOracle(model)) : undefined;
  const convex = convexPart(law);
  const laxHopf = () => named('Lax–Hopf', hopfOracle(model, convex.law, convex.sense, convex.miss));
  if (convex.miss === 0) return laxHopf();
  const sense = senseOfData(model);
  if (sense !== 0) return named('Osher', hopfOracle(model, law, sense));
  // Front tracking's own error is a few times this.
  const isNearlyConvex = time * convex.miss < 1e-6 * length * (law.range[1] - law.range[0]);
  return isNearlyConvex && !inlet ? laxHopf() : named('front tracking', frontOracle(model));
}
