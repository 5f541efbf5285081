// Any initial data, or a signal, as monotone polynomial pieces or straight lines.
import { type ErrorSize, proved } from '../../approximation/error';
import { fitPolynomials, piecesOf } from '../../approximation/fit-polynomials';
import { exactBasesSummation } from '../../convex/exact-bases';
import { extent, joined } from '../../core/arrays';
import { polynomialDegree } from '../../formula/expression';
import type { Job } from '../../kernels/job';
import { TooMuchWork, UnsuitableFlux } from '../../plan/plan';
import type { DensityData } from '../../problem/data';
import { arePointMasses, pointMasses } from '../../problem/masses';
import { asFunction } from '../../problem/samplers';
import { lengthOf, type Setup } from '../../problem/setup';
import { Profile } from '../../solution/profile';
import { checkInside } from '../../solution/windows';

export interface Fitted {
  readonly profile: Profile;
  readonly error: ErrorSize;
}

export interface Start {
  /** The total size of the point masses, or 0 for other data. */
  readonly mass: number;
  /** Only point masses depend on the L1 error that they may cause at `time`. */
  dataFor(precision: number, time: number): Fitted;
}

export function fitted(name: string, data: DensityData, job: Job): Fitted {
  if (data.profile?.isLines) return { profile: data.profile, error: proved(0) };
  const fit = fitPolynomials(asFunction(data), job.workspace);
  if (fit === undefined)
    throw new TooMuchWork(
      `${name} is too rough for spectral elements. Smooth it, or give n to solve on a grid.`,
    );
  return { profile: piecesOf(fit, job.workspace), error: fit.error };
}

export function startOf(setup: Setup, job: Job): Start {
  const { law, domain } = setup;
  let { data } = setup;
  const [a, b] = domain.kind === 'line' ? [-Infinity, Infinity] : domain.interval;
  const { storage } = law;
  // A point mass is one of m(u). Only a storage in proportion to u keeps its digits over the range that one spans.
  if (
    storage &&
    data.kind === 'bases' &&
    !(
      arePointMasses(data) &&
      storage.formula &&
      polynomialDegree(storage.formula) === 1 &&
      !storage.valueAt(0)
    )
  )
    throw new UnsuitableFlux(
      `${data.bases[0].name} cannot be spread by spectral elements with this storage. Give initial as a narrow step of u.`,
    );
  const masses = (arePointMasses(data) ? pointMasses(data, domain) : []).map((each) => ({
    ...each,
    mass: each.mass / Math.abs(storage?.valueAt(1) ?? 1),
  }));
  const total = masses.reduce((sum, { mass }) => sum + Math.abs(mass), 0);
  // Each becomes a narrow step. Moving a mass by d costs about d × its height, which by then is at most the mass ÷ √(νt).
  const narrowSteps: Start['dataFor'] = (precision, time) => {
    const reach = (precision / total) * (Math.sqrt(law.viscosity * time) || lengthOf(domain));
    const [places, values]: number[][] = [[], []];
    masses.forEach(({ name, center, mass }, k) => {
      checkInside(name, center, [a, b]);
      const from = Math.max(center - reach, places.at(-1) ?? a);
      const to = Math.min(center + reach, (center + (masses[k + 1]?.center ?? b)) / 2);
      places.push(from, from, to, to);
      values.push(0, mass / (to - from), mass / (to - from), 0);
    });
    return {
      profile: Profile.samples(joined(places), joined(values)),
      error: proved(0),
    };
  };
  if (total > 0) return { mass: total, dataFor: narrowSteps };

  if (data.kind === 'bases') {
    const { profile } = exactBasesSummation({ ...setup, data }, job)(0, job);
    for (const x of profile.span) checkInside('The sum of the bases', x, [a, b]);
    const span = extent(joined(profile.span, data.domain));
    data = { kind: 'profile', domain: span, profile: profile.restrict(span) };
  }
  const fit = fitted('initial', data, job);
  return { mass: 0, dataFor: () => fit };
}
