// Kim's §5.2, and the signed bases of his draft. It follows only the characteristics that start at time 0,
// and misses those that a shock emits where it touches a fan.

import { gather } from '../../approximation/blocks';
import { type Cells, sampleCells } from '../../approximation/cells';
import { statesOfProfile } from '../../approximation/nodes';
import { checkResolution } from '../../approximation/segments';
import { conform, settleStates } from '../../approximation/states';
import { greatestRun, heightFor } from '../../convex/heights';
import { checkSpread } from '../../convex/point-masses';
import { summationPlan } from '../../convex/swept';
import { invalid } from '../../core/checks';
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import type { Interval, Warning } from '../../core/types';
import { fanOf } from '../../flux/fan';
import { shownState } from '../../flux/model';
import type { Job } from '../../kernels/job';
import { isRealJump } from '../../plan/jumps';
import { type Method, objectToViscosityOrEnds, type Settings } from '../../plan/method';
import { DEFAULT_BASES, type Plan } from '../../plan/plan';
import type { BasesData, DensityData } from '../../problem/data';
import type { Setup } from '../../problem/setup';
import { coarseTeethWarning, sSum } from './first-order';
import { type Inflected, inflectionOf, signedSum, tableOf } from './signed-sum';

const NOT_ENTROPY: Warning = {
  code: 'not-entropy-solution',
  message:
    '"s-sum-signed" need not give the entropy solution, however large n is: it misses the waves that a shock emits where it touches a fan. Use "front-tracking" or "auto" for that solution.',
};

/** The bases just upstream of which a jump of the data holds a shock. */
function shocksIn(
  { jumps }: Cells,
  { analysis, range, direction }: Inflected,
  [a, b]: Interval,
  n: number,
): number[] {
  const within = (u: number): number => Math.min(Math.max(u, range[0]), range[1]);
  return jumps
    .filter((jump) => isRealJump(jump, range[1] - range[0]))
    .filter(({ left, right }) =>
      fanOf(analysis, within(left), within(right)).some(({ kind }) => kind === 'shock'),
    )
    .map(({ x }) => 1 + Math.round((n * (direction === 1 ? x - a : b - x)) / (b - a)))
    .sort((p, q) => p - q);
}

/** A base for each cell, through its mean at its middle, and one for each outer state. */
function cellsPlan(
  { law: { flux: model, userTime }, data }: Setup<DensityData>,
  { n = DEFAULT_BASES, timeIndex: given }: Settings,
  { workspace, isKept }: Job,
): Plan | undefined {
  const [a, b] = data.domain;
  checkResolution(data.domain, n);
  const cells = sampleCells(data, n, workspace);
  const [, , averages] = gather(cells, 3, workspace);
  const settled = settleStates(cells.seen, model);
  const range: Interval = [settled.low, settled.high];
  const inflected = settled.low < settled.high ? inflectionOf(model, range) : undefined;
  if (inflected === undefined) return undefined;
  const { flux, direction, ground } = inflected;
  conform(averages, n, cells.seen, settled, workspace);
  const states = new Float64Array(n + 2);
  states.set(averages.view().subarray(0, n), 1);
  [states[0], states[n + 1]] = [settled.first, settled.last];
  if (direction === -1) states.reverse();
  const outputs = [workspace.allocate(n + 2), workspace.allocate(n + 2)];
  workspace.run(flux.buffer, n + 2, [workspace.upload(states)], outputs);
  const [speeds, values] = outputs.map((column) => column.view());

  const width = (b - a) / n;
  const placeOf = (k: number): number =>
    (direction === 1 ? a : -b) + width * Math.min(Math.max(k - 0.5, 0), n);
  const crossing = (b - a) / (Math.max(...range.map((u) => flux.speedAt(u))) - flux.speedAt(ground));
  // Past this time index, two centres change places.
  let most = Infinity;
  for (let k = 1; k <= n + 1; k++) {
    const crossesGround = (states[k] - ground) * (states[k - 1] - ground) < 0;
    const rise = speeds[k] - (crossesGround ? flux.speedAt(ground) : speeds[k - 1]);
    if (rise > 0) most = Math.min(most, (placeOf(k) - placeOf(k - 1)) / rise);
  }
  const timeIndex = given ?? Math.min(most, crossing) / 2;
  if (timeIndex > most)
    throw invalid('timeIndex', `at most ${brief(most, 3)}, or the data is steeper than its bases`, timeIndex);
  const groundFlux = flux.valueAt(ground);
  let potential = 0;
  const levels = states.map((u, k) => {
    const half = k === 0 || k > n ? 0 : (width * (u - ground)) / 2;
    potential += 2 * half;
    return potential - half - timeIndex * ((u - ground) * speeds[k] - (values[k] - groundFlux));
  });
  const centers = speeds.map((speed, k) => placeOf(k) - timeIndex * speed);
  const shocks = shocksIn(cells, inflected, data.domain, n);
  const table = tableOf(inflected, centers, levels, [states[0], states[n + 1]], workspace);
  const kept = isKept ? table.view().slice() : table;
  return summationPlan((time, job) => {
    const enough = (10 * crossing) / n - timeIndex;
    if (time < enough)
      job.warnings.push(coarseTeethWarning(timeIndex, userTime?.(enough) ?? enough, '"front-tracking"'));
    const bases = kept instanceof Float64Array ? job.workspace.upload(kept) : kept;
    return signedSum(inflected, bases, timeIndex + time, shocks, job);
  }, n);
}

/** The user's own masses or bases, which rise from an inflection at 0. */
function basesPlan({ law: { flux: model }, data }: Setup<BasesData>): Plan {
  const [{ timeIndex }] = data.bases;
  const odd = data.bases.find((base) => base.timeIndex !== timeIndex);
  if (odd !== undefined)
    throw new ShockfrontError(
      'method-unsuitable',
      `${odd.name} has timeIndex ${odd.timeIndex}, but bases of both signs need one time index, here ${timeIndex}. Give them the same.`,
    );
  return summationPlan((time, job) => {
    checkSpread(timeIndex + time);
    const [low, high] = ([-1, 1] as const).map((side) =>
      heightFor(model, (1.001 * greatestRun(data.bases, side)) / (timeIndex + time), side),
    );
    const found = inflectionOf(model, [low, high]);
    if (found === undefined || Math.abs(found.ground) > 1e-7 * (high - low)) {
      throw new ShockfrontError(
        'method-unsuitable',
        `initial has masses or bases of both signs, which "s-sum-signed" raises from an inflection at u = 0, but the flux has ${found ? `its own at u = ${shownState(model, found.ground)}` : 'none'}. Use "auto", or give the data as a profile.`,
      );
    }
    const inflected = { ...found, ground: 0 };
    const bases = inflected.direction === 1 ? data.bases : [...data.bases].reverse();
    const levels = new Float64Array(bases.length + 1);
    for (let k = 0; k < bases.length; k++) levels[k + 1] = levels[k] + bases[k].mass;
    const centers = Float64Array.from(
      [...bases, bases[bases.length - 1]],
      ({ center }) => inflected.direction * center,
    );
    const swept = signedSum(
      inflected,
      tableOf(inflected, centers, levels, [0, 0], job.workspace),
      timeIndex + time,
      undefined,
      job,
    );
    settleStates(statesOfProfile(swept.profile), model);
    return { ...swept, pieces: (swept.pieces ?? 1) - 1 };
  }, data.bases.length);
}

export const sSumSigned: Method = {
  options: ['n', 'timeIndex'],
  objection: (setup, name) =>
    objectToViscosityOrEnds(setup, name) ??
    (setup.domain.kind === 'periodic'
      ? `boundary is "periodic", but "${name}" sums from one end of the line. Use "front-tracking" or "auto".`
      : undefined),
  suits: () => false,
  discretize: ({ data, ...rest }, settings, job) => {
    job.warnings.push(NOT_ENTROPY);
    const plan =
      data.kind !== 'bases'
        ? cellsPlan({ ...rest, data }, settings, job)
        : settings.timeIndex === undefined &&
            data.bases.some(({ mass }) => mass < 0) &&
            data.bases.some(({ mass }) => mass > 0)
          ? basesPlan({ ...rest, data })
          : undefined;
    // Where all bases have one sign, this is the plain S-summation. That also refuses a timeIndex beside bases.
    return plan ?? sSum.discretize({ ...rest, data }, settings, job);
  },
};
