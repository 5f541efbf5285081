// The places where a rule sets the flow, and no given state does: interfaces, walls, outlets, and inlets with a queue.
import type { Sign } from '../flux/flux';
import type { Expression } from '../formula/expression';
import { type Controls, endsOf, linksOf, type Setup } from './setup';
import { NOT_NEGATIVE } from './signal';

/** An outlet is one with no link downstream, and an inlet one with none upstream. */
export interface Junction extends Controls {
  readonly name: string;
  readonly x: number;
  /** The numbers of the links on its left and its right, or −1 for none. */
  readonly links: readonly [number, number];
  readonly rule: 'demand-supply' | 'viscous' | 'wall';
  readonly match?: Expression;
  /** This times its `inflow` is the size of the flow. */
  readonly inflowSign: Sign;
}

/** The interfaces from left to right, and then the ends. */
export function junctionsOf(setup: Setup): Junction[] {
  const { law, domain } = setup;
  const count = linksOf(setup).length;
  const inside = (law.interfaces ?? []).map(
    (each, k): Junction => ({
      ...each,
      rule: each.rule ?? 'demand-supply',
      links: [k, (k + 1) % count],
      inflowSign: 1,
    }),
  );
  const ends = endsOf(domain).flatMap((end, side): Junction[] => {
    if (!end?.kind) return [];
    const { kind, signal } = end;
    const inward = side ? -1 : 1;
    const inflowSign = end.flowSign === inward ? 1 : -1;
    return [
      {
        name: signal.name,
        x: domain.interval[side],
        links: side ? [count - 1, -1] : [-1, 0],
        rule: kind === 'wall' ? 'wall' : 'demand-supply',
        flowSign: kind === 'queue' ? inward : (-inward as Sign),
        priority: 1,
        capacity: kind === 'capacity' ? signal : undefined,
        inflow:
          kind === 'queue'
            ? { ...signal, limits: inflowSign > 0 ? NOT_NEGATIVE : [-Infinity, 0] }
            : undefined,
        inflowSign,
      },
    ];
  });
  return [...inside, ...ends];
}
