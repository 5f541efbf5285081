// What the errors suggest about a solver, or about how its output was read.
import { countUpTo, VALUE_KINDS } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';
import type { ValueKind, Warning } from '../core/types';
import type { Setup } from '../problem/setup';
import type { Comparison, RunErrors } from './errors';
import { type GivenRun, isRule, PRINTED, type Setting } from './given-run';
import { observedOrder } from './reference';
import { type Cells, cellsOf } from './run-mesh';
import { expansionShock } from './shocks';

/** Another kind of values earns a hint if it leaves under this share of the error. */
const BETTER_FIT = 0.4;
/** A shock is misplaced if it is this many cells off, and does not close in at the order 0.3. */
const [MISPLACED_CELLS, LEAST_SHOCK_ORDER] = [4, 0.3];

export function misplacedShock(
  meshes: readonly Cells[],
  runs: readonly RunErrors[],
  { law }: Setup,
): Warning[] {
  const [{ edges, width, isAveraged }, { shocks, name }] = [meshes[meshes.length - 1], runs[runs.length - 1]];
  const found = shocks.find(({ x, error = 0 }) => {
    const next = countUpTo(edges, x);
    const earlier = runs[0].shocks.find((shock) => shock.x === x)?.error ?? Number.NaN;
    const order = observedOrder([meshes[0].width, Math.abs(earlier)], [width, Math.abs(error)]);
    // Points crowd at the ends of elements, and resolve no more there.
    const cells = Math.abs(error) / Math.max(edges[next] - edges[next - 1], isAveraged ? 0 : width);
    return order === undefined
      ? cells > 3 * MISPLACED_CELLS
      : cells > MISPLACED_CELLS && order < LEAST_SHOCK_ORDER;
  });
  if (found?.error === undefined) return [];
  const causes = [
    `A scheme that is not in conservation form${law.storage ? ', for m(u),' : ''} moves shocks at the wrong speed.`,
    law.source && 'So does a stiff source that acts on the cells inside a smeared shock.',
    law.interfaces && 'Another flow through an interface would move it too: check the rule there.',
  ];
  return [
    {
      code: 'shock-misplaced',
      message: `${name} has the shock of x = ${brief(found.x)} at ${brief(found.x + found.error)}. ${causes.filter(Boolean).join(' ')}`,
    },
  ];
}

export function brokenEntropy(finest: Comparison, setup: Setup): Warning[] {
  const place = expansionShock(finest, finest.exact, setup);
  if (place === undefined) return [];
  return [
    {
      code: 'expansion-shock',
      message: `${finest.name} has a jump at x = ${brief(place)} that breaks the entropy condition, where the true solution has none. The scheme needs an entropy fix.`,
    },
  ];
}

/** Points closer than their last printed digit repeat now and then, and otherwise step by that digit. Linear elements repeat at every step. */
export function roundedPoints({ name, x, weights, hasRepeats }: GivenRun): Warning[] {
  if (!x || !hasRepeats || weights) return [];
  const span = x[x.length - 1] - x[0];
  const gaps = x
    .subarray(1)
    .map((place, k) => place - x[k])
    .filter((gap) => gap > 0);
  const digit = 10 ** Math.round(Math.log10(span / gaps.length));
  if (x.length >= 2 * gaps.length || gaps.some((gap) => Math.abs(gap - digit) > PRINTED * digit)) return [];
  return [
    {
      code: 'points-rounded',
      message: `${name} has x in steps of its last digit, with repeats, which are read as the ends of elements. If they come from rounding, print x with more digits.`,
    },
  ];
}

interface Reading {
  readonly values: ValueKind;
  readonly run: GivenRun;
  /** What the user must do besides. */
  readonly step?: string;
}

function otherReadings(run: GivenRun, { values, extent }: Setting): Reading[] {
  if (isRule(run)) return [];
  // Nodes and points differ only in where a bare array lies.
  const isBare = !run.x && !run.edges;
  const kinds: readonly ValueKind[] = isBare
    ? VALUE_KINDS
    : values === 'averages'
      ? ['points']
      : ['averages'];
  const readings: Reading[] = kinds.filter((kind) => kind !== values).map((kind) => ({ values: kind, run }));
  if (isBare && extent === 'periodic' && !run.weights && run.u.length > 2)
    readings.push({
      values: 'nodes',
      run: { ...run, u: run.u.subarray(0, -1) },
      step: "leave out its last value, which is the period's first again, and ",
    });
  return readings;
}

/** Reads the run again in each other way, so that it never advises one that would be refused. `errorOf` gives a reading's L1 error. */
export function betterReading(
  run: GivenRun,
  own: number,
  setting: Setting,
  errorOf: (cells: Cells) => number,
): Warning[] {
  const errorAs = ({ run, values }: Reading): number => {
    try {
      return errorOf(cellsOf(run, { ...setting, values, warnings: [] }));
    } catch (error) {
      if (error instanceof ShockfrontError) return Infinity;
      throw error;
    }
  };
  const [best] = otherReadings(run, setting)
    .map((reading) => ({ ...reading, l1: errorAs(reading) }))
    .filter(({ l1 }) => l1 < BETTER_FIT * own)
    .sort((p, q) => p.l1 - q.l1);
  if (best === undefined) return [];
  const { values, l1, step = '' } = best;
  return [
    {
      code: `values-look-like-${values}`,
      message: `${run.name} fits far better as ${values}, with an L1 error of ${l1.toExponential(2)} and not ${own.toExponential(2)}. If that is what it holds, ${step}use --values ${values}.`,
    },
  ];
}
