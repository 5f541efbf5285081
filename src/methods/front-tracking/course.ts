import type { Interval } from '../../core/types';
import type { ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { fitInputs, type Inputs } from '../inputs/inputs';
import type { Job } from '../method';
import { Scale } from './scale';

/** A problem up to some time, made ready for a number of levels. */
export interface Course {
  readonly setup: Setup<ProfileData>;
  /** The last time that is wanted. It may be infinite if the signals are constant. */
  readonly horizon: number;
  readonly inputs: Inputs;
  readonly scale: Scale;
  /** The domain's length × the range of states. */
  readonly mass: number;
}

/** A fit's error × the levels², relative to `mass`. It balances the fit's nodes against the steps. Tuned. */
const FIT_ERROR = 1;

function inputsFor(
  setup: Setup<ProfileData>,
  horizon: number,
  levels: number,
  earlier: Course | undefined,
  job: Job,
): Inputs {
  const [slowest, fastest] = earlier?.scale.speeds ?? [1, 1];
  const aim = {
    precision: FIT_ERROR / levels ** 2,
    speed: Math.max(-slowest, fastest),
    mass: earlier?.mass ?? Infinity,
  };
  return fitInputs(setup, horizon < Infinity ? horizon : 1, aim, { ...job, progress: () => {} });
}

/** The pairs of states whose fans are most likely to matter: the first jumps, and those between constant states. */
function mainJumps({ initial, signals, range }: Inputs): Interval[] {
  const jumps = new Map<string, Interval>();
  const constants = new Set<number>(range);
  for (const { left, right } of [initial, ...signals.filter((lines) => lines !== undefined)]) {
    for (let k = 0; k < left.length && jumps.size < 16; k++) {
      if (left[k] !== right[k]) jumps.set(`${left[k]} ${right[k]}`, [left[k], right[k]]);
      if (constants.size < 5 && (k === 0 || right[k - 1] === left[k])) constants.add(left[k]);
    }
  }
  for (const a of constants) for (const b of constants) if (a !== b) jumps.set(`${a} ${b}`, [a, b]);
  return [...jumps.values()];
}

function courseOf(setup: Setup<ProfileData>, horizon: number, inputs: Inputs, earlier?: Course): Course {
  const { range } = inputs;
  const isKnown = range.every((u, end) => u === earlier?.scale.range[end]);
  const scale =
    earlier && isKnown ? earlier.scale : new Scale(setup.model.on(range), range, mainJumps(inputs));
  const [a, b] = setup.data.domain;
  return { setup, horizon, inputs, scale, mass: (b - a) * (range[1] - range[0]) };
}

/** A first look, which finds the range of states. If there is only one state, it gives that instead. */
export function scoutCourse(setup: Setup<ProfileData>, horizon: number, job: Job): Course | number {
  const inputs = inputsFor(setup, horizon, 1, undefined, job);
  return inputs.range[0] === inputs.range[1] ? inputs.range[0] : courseOf(setup, horizon, inputs);
}

export function refineCourse(earlier: Course, levels: number, job: Job): Course {
  const { setup, horizon } = earlier;
  return courseOf(setup, horizon, inputsFor(setup, horizon, levels, earlier, job), earlier);
}
