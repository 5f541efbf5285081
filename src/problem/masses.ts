import { reduce } from '../solution/periodic';
import type { Base, BasesData, InitialData } from './data';
import type { Domain } from './setup';

export function arePointMasses(data: InitialData): data is BasesData & { readonly points: true } {
  return data.kind === 'bases' && data.bases.every(({ timeIndex }) => timeIndex === 0);
}

/** The masses, sorted, within [a, b) if periodic, and with those at one place joined. */
export function pointMasses({ bases }: BasesData, { kind, interval }: Domain): Base[] {
  const joined = new Map<number, Base>();
  for (const base of bases) {
    const reduced = kind === 'periodic' ? reduce(base.center, interval)[1] : base.center;
    const center = kind === 'periodic' && reduced === interval[1] ? interval[0] : reduced;
    joined.set(center, { ...base, center, mass: base.mass + (joined.get(center)?.mass ?? 0) });
  }
  return [...joined.values()].filter(({ mass }) => mass !== 0).sort((a, b) => a.center - b.center);
}
