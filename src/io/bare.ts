// Arrays that have values and no places.
import { centresOf, uniformEdges } from '../core/arrays';
import { checkInterval } from '../core/checks';
import type { ValueKind } from '../core/types';
import type { InitialInput } from '../problem/types';
import { fileError } from './text';

const THREE_READINGS = [
  '  --values averages  the means over equal cells of the domain',
  "  --values points    the values at those cells' centres",
  '  --values nodes     the values at equal steps from the left end, with the right end unless the problem is periodic',
].join('\n');

/** `held` says what the file holds. The readings differ by up to half a cell, so none is a default. */
export function checkBare(
  name: string,
  held: string,
  values: ValueKind | undefined,
  domain: unknown,
): ValueKind {
  if (values === undefined)
    throw fileError(name, `it holds ${held} and no places. Say where they lie:\n${THREE_READINGS}`);
  if (domain === undefined)
    throw fileError(name, `it holds ${held} and no places, so the domain is needed. Add --domain a,b.`);
  return values;
}

/** A bare array as the field `initial`. */
export function bareInitial(u: Float64Array, values: ValueKind, domain: unknown): InitialInput {
  if (values === 'averages') return { averages: u };
  if (values === 'nodes') return { nodes: u };
  return { x: centresOf(uniformEdges(...checkInterval('domain', domain), u.length)), u };
}
