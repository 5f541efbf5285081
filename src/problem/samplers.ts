import { evaluate } from '../../assembly/scalar/program';
import { countUpTo } from '../core/arrays';
import { checkedCallback, invalid } from '../core/checks';
import { once } from '../core/once';
import type { Interval } from '../core/types';
import type { ProvedBreak } from '../enclosure/breaks';
import { Enclosure } from '../enclosure/enclosure';
import { limitAt } from '../enclosure/limits';
import { proveStructure } from '../enclosure/structure';
import { compile } from '../formula/compile';
import { differentiate } from '../formula/differentiate';
import type { Expression } from '../formula/expression';
import { inChunks } from '../kernels/workspace';
import { PolynomialProfile } from '../solution/polynomial-profile';
import type { DensityData, FunctionData, Sampler } from './data';
import { sampledStructure } from './sampled-structure';

/** A mesh needs only the scale of the range, and finds the rest as it is refined. */
const RANGE_PRECISION = 0.5;

export function formulaSampler(formula: Expression): Sampler {
  const program = compile(formula);
  return {
    valueAt: (x) => evaluate(program, 0, x),
    sample: (points, count, out, workspace) => workspace.run(program, count, [points], [out]),
  };
}

export function callbackSampler(name: string, callback: (x: number) => unknown): Sampler {
  const fill = (values: Float64Array): void => {
    for (let i = 0; i < values.length; i++) {
      const value = callback(values[i]);
      if (typeof value !== 'number') throw invalid(`${name}(${values[i]})`, 'a number', value);
      values[i] = value;
    }
  };
  return {
    valueAt: checkedCallback(name, callback),
    sample: (points, count, out) =>
      inChunks(count, (start, size) => {
        // A copy, because the callback may call the library and so move WASM's memory.
        const values = points.view().slice(start, start + size);
        fill(values);
        out.view().set(values, start);
      }),
  };
}

/** `mend` takes a place and the plain value there. */
function mended(plain: Sampler, mend: (x: number, value: number) => number): Sampler {
  return {
    valueAt: (x) => mend(x, plain.valueAt(x)),
    sample: (points, count, out, workspace) => {
      const places = points.view().slice(0, count);
      plain.sample(points, count, out, workspace);
      const values = out.view();
      // One NaN that stays is an error, so the work ends there.
      for (let i = 0; i < count && (i === 0 || !Number.isNaN(values[i - 1])); i++)
        values[i] = mend(places[i], values[i]);
    },
  };
}

/** A formula's sampler, with its limits in place of its values around each removable singularity. */
function withLimits(plain: Sampler, all: readonly ProvedBreak[]): Sampler {
  const breaks = all.filter(({ isRemovable }) => isRemovable);
  if (breaks.length === 0) return plain;
  const starts = breaks.map(({ bracket }) => bracket[0]);
  return mended(plain, (x, value) => {
    const near = breaks[countUpTo(starts, x) - 1];
    return near && x <= near.bracket[1] ? (x <= near.x ? near.left : near.right) : value;
  });
}

/** For a formula whose breaks are not known: a sample that is NaN takes the formula's limit there, if it has one. */
function withLimitsFound(plain: Sampler, formula: Expression, [a, b]: Interval): Sampler {
  const enclosure = new Enclosure(formula);
  return mended(plain, (x, value) =>
    Number.isNaN(value) ? (limitAt(enclosure, x, x < b ? b : a, Number.MIN_VALUE)?.value ?? value) : value,
  );
}

/** Nothing is proved until the data is first used. A formula that is too wild for proof is sampled, like a function. */
export function formulaData(formula: Expression, domain: Interval): FunctionData {
  const plain = formulaSampler(formula);
  const proved = once(() => proveStructure(formula, domain, RANGE_PRECISION));
  const sampler = once(() => {
    const breaks = proved()?.breaks;
    return breaks ? withLimits(plain, breaks) : withLimitsFound(plain, formula, domain);
  });
  const slope = once(() => formulaSampler(differentiate(formula)));
  const sampled = once(() => sampledStructure(sampler(), domain));
  return {
    kind: 'function',
    domain,
    origin: 'formula',
    formula,
    valueAt: (x) => sampler().valueAt(x),
    sample: (points, count, out, workspace) => sampler().sample(points, count, out, workspace),
    structure: (cells, workspace) => proved() ?? sampled()(cells, workspace),
    slope: (x) => slope().valueAt(x),
  };
}

export function callbackData(name: string, callback: (x: number) => unknown, domain: Interval): FunctionData {
  const sampler = callbackSampler(name, callback);
  return {
    kind: 'function',
    domain,
    origin: 'callback',
    ...sampler,
    structure: sampledStructure(sampler, domain),
  };
}

export function samplerOf(data: DensityData): Sampler {
  if (data.kind === 'function') return data;
  return {
    valueAt: (x) => data.profile.leftLimit(x),
    sample: (points, count, out, workspace) =>
      workspace.scoped(() => {
        const query = data.profile.values(workspace);
        inChunks(count, (start, size) => query(points.from(start), size, out.from(start)));
      }),
  };
}

/** A profile as a function that is smooth between its breakpoints. */
export function asFunction(data: DensityData): FunctionData {
  if (data.kind === 'function') return data;
  const { profile, domain } = data;
  const sampler = samplerOf(data);
  // At its last breakpoint, a profile is asked for the state that continues outward.
  const [, last] = profile.outerStates;
  return {
    kind: 'function',
    domain,
    origin: profile,
    profile,
    slope: profile instanceof PolynomialProfile ? (x) => profile.slopeAt(x) : undefined,
    valueAt: (x) => (x >= domain[1] ? last : sampler.valueAt(x)),
    sample: (points, count, out, workspace) => {
      const isLast = points.view()[count - 1] >= domain[1];
      sampler.sample(points, count, out, workspace);
      if (isLast) out.view()[count - 1] = last;
    },
    structure: once(() => ({ breaks: profile.breaks, panels: [], knots: [] })),
  };
}
