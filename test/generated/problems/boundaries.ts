// The two ends of a bounded domain. An end is undefined if it is open, and otherwise { signal, toState, isFlow }.
import { inverseOf } from '../numerics';
import { drawProfile } from './profiles';

const STEP_FORMS = { constant: 3, steps: 2, cycle: 2 };
const ALL_FORMS = { ...STEP_FORMS, formula: 5, function: 1.5, samples: 2 };
const INWARD = [1, -1];

/** The part of `states` in which a flow at this end stands for one state, if there is enough of it. */
function inflowStates(flux, sign, states, end) {
  for (const [from, to] of flux.branches ?? []) {
    const [low, high] = [Math.max(from, states[0]), Math.min(to, states[1])];
    const isWide = high - low > 0.05 * (states[1] - states[0]);
    if (isWide && INWARD[end] * sign * (flux.f(high) - flux.f(low)) > 0) return [low, high];
  }
}

/** `needsSteps` keeps both ends closed and their signals piecewise constant, which front tracking checks exactly. */
export function drawEnds(random, { flux, sign, states, time, needsSteps }) {
  return [0, 1].map((end) => {
    const inflow = inflowStates(flux, sign, states, end);
    const kind = random.weighted({ open: needsSteps ? 0 : 2, state: 3, flow: inflow ? 4 : 0 });
    if (kind === 'open') return undefined;
    const isFlow = kind === 'flow';
    const signal = drawProfile(random, needsSteps ? STEP_FORMS : ALL_FORMS, {
      variable: 't',
      span: [0, time],
      states: isFlow ? inflow.map(flux.f).sort((p, q) => p - q) : states,
      needsSteps,
    });
    return { signal, isFlow, toState: isFlow ? inverseOf(flux.f, inflow) : (u) => u };
  });
}

export function boundaryOf(ends) {
  const [left, right] = ends.map((end) =>
    end?.isFlow ? { flow: end.signal.given } : (end?.signal.given ?? 'open'),
  );
  return { left, right };
}
