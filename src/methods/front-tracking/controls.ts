// The capacity, the inflow and the exit of a junction, as straight lines and then as one list of steps.
import { CHANGE_SIZE } from '../../../assembly/scalar/fronts/fans';
import { CONTROL_SIZE } from '../../../assembly/scalar/fronts/nodes';
import { Budget } from '../../approximation/budget';
import { scaledError } from '../../approximation/error';
import { type Aim, type Lines, signalLines } from '../../approximation/inputs';
import { extent } from '../../core/arrays';
import type { Job } from '../../kernels/job';
import type { Junction } from '../../problem/junctions';
import { buildStaircase, type Resolution, type Staircase } from './steps';

export interface FittedJunction extends Junction {
  /** In that order. Each is absent if it is not given. */
  readonly controls: readonly (Lines | undefined)[];
}

const DEFAULTS = [Infinity, 0, 0];

/** `flow` is about the greatest that occurs, of which an exit takes its share. */
export function fitJunction(
  junction: Junction,
  horizon: number,
  aim: Aim,
  flow: number,
  job: Job,
): FittedJunction {
  const { capacity, inflow, exit, inflowSign } = junction;
  const controls = [capacity, inflow, exit].map((signal, k): Lines | undefined => {
    if (!signal || horizon === 0) return undefined;
    const rate = k === 2 ? flow : 1;
    const { profile, error } = signalLines(
      signal,
      horizon,
      new Budget((size) => aim.precision * (aim.mass / rate || size)),
      job,
    );
    const { x, left, right } = k === 1 && inflowSign < 0 ? profile.map(Math.abs) : profile;
    return { x, left, right, measure: (value) => value, rate, error: scaledError(error, rate) };
  });
  return { ...junction, controls };
}

/** The junction's changes in the kernels' layout, and the staircases that they come from. */
export function buildControls(
  { controls }: FittedJunction,
  resolution: Resolution,
  mass: number,
): [changes: Float64Array, Staircase[]] {
  const staircases = controls.map((lines) => {
    if (!lines) return undefined;
    const range = extent(lines.left, lines.right);
    const [low, span] = [range[0], range[1] - range[0]];
    const even = {
      range,
      anchors: Float64Array.from(range),
      coordinateOf: (value: number) => (value - low) / span,
      stateAt: (share: number) => low + share * span,
    };
    return buildStaircase(lines, Number.NaN, even, resolution, mass);
  });
  const given = staircases.filter((staircase) => staircase !== undefined);
  const most = given.reduce((sum, { changes }) => sum + (changes.length - 1) / CHANGE_SIZE, 1);
  const rows = new Float64Array(CONTROL_SIZE * most + 1);
  const [values, cursors] = [[...DEFAULTS], [0, 0, 0]];
  let end = 0;
  for (let time = 0; time < Infinity; end += CONTROL_SIZE) {
    let [isJump, next] = [time === 0, Infinity];
    for (let k = 0; k < values.length; k++) {
      const changes = staircases[k]?.changes;
      for (; changes && changes[cursors[k]] <= time; cursors[k] += CHANGE_SIZE) {
        values[k] = changes[cursors[k] + 1];
        isJump ||= changes[cursors[k] + 2] < 0;
      }
      if (changes) next = Math.min(next, changes[cursors[k]]);
      rows[end + 1 + k] = values[k];
    }
    rows[end] = time;
    rows[end + CONTROL_SIZE - 1] = Number(isJump);
    time = next;
  }
  rows[end] = Infinity;
  return [rows.subarray(0, end + 1), given];
}
