// A function as monotone polynomial pieces, to round-off. A formula's error is proved, and any other's is judged from samples.

import { NODES } from '../../assembly/scalar/polynomials/polynomial';
import { joined, uniformEdges } from '../core/arrays';
import type { Interval } from '../core/types';
import type { FitPanel } from '../enclosure/interpolation';
import type { ProvedStructure, Structure } from '../enclosure/structure';
import type { Workspace } from '../kernels/workspace';
import type { FunctionData } from '../problem/data';
import type { NodeValues, Resolution } from '../solution/panel-fit';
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
import { provedPanels } from './proved-panels';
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
export const BLIND_PIECES = BLIND_NODES / NODES;
/** Past this many panels a sampled function is noise, which halving would never resolve. */
const MOST_SAMPLED_PANELS = 32_768;

function firstPanels({ origin, domain }: FunctionData, { breaks, panels, knots }: Structure): FitPanel[] {
  const cells = origin === 'callback' ? Math.min(BLIND_PIECES, Math.ceil(mostCells(domain) / NODES)) : 1;
  const edges = joined(
    uniformEdges(...domain, cells || 1),
    breaks.map(({ x }) => x),
    panels.map(({ to }) => to),
    knots,
  );
  return panelsBetween(edges.filter((x) => x >= domain[0] && x <= domain[1]).sort());
}

/** Undefined if the function is too rough. */
export function fitPolynomials(
  data: FunctionData,
  workspace: Workspace,
  enough?: Resolution['enough'],
): PolynomialFit | undefined {
  if (isWild(data, workspace)) return undefined;
  const { domain, formula } = data;
  const structure = data.structure(BLIND_NODES, workspace);
  const { breaks, isProved = false } = structure;
  const proof = formula && provedPanels(formula, structure as ProvedStructure, domain);
  const valuesOn = nodeValues((values, count, workspace) => {
    workspace.scoped(() => {
      const places = workspace.allocate(count);
      places.view().set(values.view());
      data.sample(places, count, values, workspace);
      sampledRange(values, count, (index) => places.view()[index], workspace);
    });
  }, proof?.breaks ?? breaks);
  const panels = formula
    ? proof?.panels
    : resolvePanels(
        valuesOn,
        firstPanels(data, structure),
        { terms: KEPT_TERMS, most: MOST_SAMPLED_PANELS, enough },
        workspace,
      );
  if (panels === undefined) return undefined;
  const [first, last] = [breaks[0], breaks.at(-1)];
  return {
    parts: proof?.parts,
    valuesOn,
    panels: monotonePanels(valuesOn, panels, workspace),
    outer: [
      first?.x === domain[0] ? first.left : data.valueAt(domain[0]),
      last?.x === domain[1] ? last.right : data.valueAt(domain[1]),
    ],
    error: {
      size: panels.reduce((sum, { from, to, error }) => sum + error * (to - from), structure.unseen ?? 0),
      isProved,
    },
  };
}

export function piecesOf({ valuesOn, panels, outer }: PolynomialFit, workspace: Workspace): Profile {
  return new PolynomialProfile(...fitPieces(valuesOn, panels, outer, workspace));
}
