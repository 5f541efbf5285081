// A function as monotone polynomial pieces, to round-off. A formula's error is proved, and any other's is judged from samples.

import { NODES } from '../../assembly/scalar/polynomials/polynomial';
import { joined, uniformEdges } from '../core/arrays';
import { TIGHTEST } from '../core/brackets';
import { LIMITS } from '../core/limits';
import type { Interval } from '../core/types';
import { smoothParts } from '../enclosure/breaks';
import { Enclosure } from '../enclosure/enclosure';
import type { FitPanel } from '../enclosure/interpolation';
import { proveInterpolation } from '../enclosure/interpolation';
import type { ProvedStructure, Structure } from '../enclosure/structure';
import type { Term } from '../enclosure/term';
import type { Expression } from '../formula/expression';
import type { Workspace } from '../kernels/workspace';
import type { FunctionData } from '../problem/data';
import type { NodeValues } from '../solution/panel-fit';
import {
  fitPieces,
  KEPT_TERMS,
  monotonePanels,
  nodeValues,
  panelsBetween,
  resolvePanels,
} from '../solution/panel-fit';
import { PolynomialProfile } from '../solution/polynomial-profile';
import type { Profile } from '../solution/profile';
import type { ErrorSize } from './error';
import { isWild } from './fit-function';
import { mostCells } from './segments';
import { sampledRange } from './states';

/** A function with its panels. `piecesOf` makes a profile of them. */
export interface PolynomialFit {
  readonly valuesOn: NodeValues;
  readonly panels: readonly FitPanel[];
  readonly outer: Interval;
  readonly error: ErrorSize;
  /** Where it is proved analytic, if it is a formula. */
  readonly parts?: readonly Interval[];
}

/** A JS function is searched for jumps as finely as this, and starts with as many nodes, so that it hides no more than from `lax-hopf`. */
const BLIND_NODES = 8192;
/** Past this many panels a sampled function is noise, which halving would never resolve. */
export const MOST_SAMPLED_PANELS = 32_768;

/**
 * The panels beside a break reach across its bracket, if that changes nothing but round-off. Otherwise the bracket is a straight piece
 * on that side: one ulp up a steep wall, the formula is no longer that of the flat panel beside it.
 */
function acrossBrackets(
  formula: Enclosure,
  panels: readonly FitPanel[],
  { breaks, range }: ProvedStructure,
  [a, b]: Interval,
): FitPanel[] {
  const [joints, own] = [
    [0, 1].map(() => new Map<number, { x: number; change: number }>()),
    [] as FitPanel[],
  ];
  for (const { x, left, right, bracket } of breaks)
    for (const [side, end] of bracket.entries()) {
      if (end === x) continue;
      const change = Math.abs(formula.at(end).value - (side === 0 ? left : right));
      const isTight = Math.abs(end - x) <= 8 * Number.EPSILON * Math.abs(x) + 16 * TIGHTEST * (b - a);
      if (
        isTight &&
        end !== a &&
        end !== b &&
        change <= 8 * Number.EPSILON * Math.max(-range.taken[0], range.taken[1])
      )
        joints[side].set(end, { x, change });
      else own.push({ from: Math.min(end, x), to: Math.max(end, x), error: 0, noise: Infinity });
    }
  const reaching = panels.map(({ from, to, error, noise }) => {
    const [start, end] = [joints[1].get(from), joints[0].get(to)];
    return {
      from: start?.x ?? from,
      to: end?.x ?? to,
      noise,
      error: error + (start?.change ?? 0) + (end?.change ?? 0),
    };
  });
  return [...reaching, ...own].sort((p, q) => p.from - q.from);
}

function provedPanels(
  expression: Expression,
  structure: ProvedStructure,
  domain: Interval,
): Pick<PolynomialFit, 'panels' | 'parts'> | undefined {
  const { breaks, range } = structure;
  const formula = new Enclosure(expression);
  const parts = smoothParts(breaks, domain);
  // Nothing is gained below the round-off of the formula, of its range, or of the nodes' own places.
  const allowed = (from: number, to: number, { slope, noise }: Term): number =>
    (noise < Infinity ? noise / 4 : 0) +
    0.5 *
      Number.EPSILON *
      (range.taken[1] -
        range.taken[0] +
        (Math.abs(slope) < Infinity ? Math.abs(slope) * Math.max(-from, to) : 0));
  const found = proveInterpolation(formula, parts, allowed, LIMITS.polynomialPieces);
  // Interpolation doubles the round-off of the values, in the mean.
  const panels = found?.map(({ from, to, error, noise, roundOff }) => ({
    from,
    to,
    noise,
    error: error + 2 * roundOff,
  }));
  return panels && { panels: acrossBrackets(formula, panels, structure, domain), parts };
}

function firstPanels({ origin, domain }: FunctionData, { breaks, panels, knots }: Structure): FitPanel[] {
  const cells =
    origin === 'callback' ? Math.min(BLIND_NODES / NODES, Math.ceil(mostCells(domain) / NODES)) : 1;
  const edges = joined(
    uniformEdges(...domain, cells || 1),
    breaks.map(({ x }) => x),
    panels.map(({ to }) => to),
    knots,
  );
  return panelsBetween(edges.filter((x) => x >= domain[0] && x <= domain[1]).sort());
}

/** Undefined if the function is too rough. */
export function fitPolynomials(data: FunctionData, workspace: Workspace): PolynomialFit | undefined {
  if (isWild(data, workspace)) return undefined;
  const { domain, formula } = data;
  const structure = data.structure(BLIND_NODES, workspace);
  const { breaks, isProved = false } = structure;
  const valuesOn = nodeValues((values, count, workspace) => {
    workspace.scoped(() => {
      const places = workspace.allocate(count);
      places.view().set(values.view());
      data.sample(places, count, values, workspace);
      sampledRange(values, count, (index) => places.view()[index], workspace);
    });
  }, breaks);
  const found: Partial<Pick<PolynomialFit, 'panels' | 'parts'>> | undefined = formula
    ? provedPanels(formula, structure as ProvedStructure, domain)
    : {
        panels: resolvePanels(
          valuesOn,
          firstPanels(data, structure),
          { terms: KEPT_TERMS, most: MOST_SAMPLED_PANELS },
          workspace,
        ),
      };
  if (found?.panels === undefined) return undefined;
  const [first, last] = [breaks[0], breaks.at(-1)];
  return {
    ...found,
    valuesOn,
    panels: monotonePanels(valuesOn, found.panels, workspace),
    outer: [
      first?.x === domain[0] ? first.left : data.valueAt(domain[0]),
      last?.x === domain[1] ? last.right : data.valueAt(domain[1]),
    ],
    error: {
      size: found.panels.reduce(
        (sum, { from, to, error }) => sum + error * (to - from),
        structure.unseen ?? 0,
      ),
      isProved,
    },
  };
}

export function piecesOf({ valuesOn, panels, outer }: PolynomialFit, workspace: Workspace): Profile {
  return new PolynomialProfile(...fitPieces(valuesOn, panels, outer, workspace));
}
