import { joined, uniformEdges } from '../core/arrays';
import {
  checkArray,
  checkFields,
  checkFinite,
  checkNotNegative,
  checkNumbers,
  type Fields,
  invalid,
  isRecord,
} from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { Extent, Interval, Warning } from '../core/types';
import type { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';
import { unroll } from '../solution/periodic';
import { Profile } from '../solution/profile';
import { isSavedSolution, restoreSolution } from '../solution/saved';
import { Solution, stateOf } from '../solution/solution';
import type { SolutionState } from '../solution/state';
import { pairedColumns } from './columns';
import type { Base, InitialData } from './data';
import { callbackData, formulaData } from './samplers';

export interface Setting {
  readonly domain: Interval | undefined;
  readonly extent: Extent;
  readonly parameters: Parameters;
  readonly warnings: Warning[];
}

function needDomain({ domain }: Setting, form: string): Interval {
  if (domain === undefined) {
    throw new ShockfrontError(
      'invalid-input',
      `domain is missing, and initial is ${form}. Give domain: [a, b], where the data is given.`,
    );
  }
  return domain;
}

/** An interval to show where the data is at one point. */
function around([from, to]: Interval): Interval {
  const margin = from < to ? 0 : Math.max(1, 1e-6 * Math.abs(from));
  return [from - margin, to + margin];
}

function placeProfile(profile: Profile, { domain: given, warnings }: Setting): InitialData {
  const span = profile.span;
  const domain = given ?? around(span);
  const slack = 1e-9 * (domain[1] - domain[0]);
  if (span[1] < domain[0] || span[0] > domain[1]) {
    throw new ShockfrontError(
      'invalid-input',
      `initial lies on [${span.join(', ')}], outside domain [${domain.join(', ')}]. Correct domain, or leave it out.`,
    );
  }
  if (span[0] < domain[0] - slack || span[1] > domain[1] + slack) {
    warnings.push({
      code: 'data-outside-domain',
      message: `initial covers [${span.join(', ')}], and only the part in domain [${domain.join(', ')}] is used.`,
    });
  }
  const isExact = span[0] === domain[0] && span[1] === domain[1];
  return { kind: 'profile', domain, profile: isExact ? profile : profile.restrict(domain) };
}

/** On the line an earlier solution is never cut: its waves may have left the domain that it started in. */
function placeSolution({ profile, window, extent }: SolutionState, setting: Setting): InitialData {
  const given = setting.domain ?? window;
  if (extent === 'periodic')
    return { kind: 'profile', domain: given, profile: unroll(profile, window, given)[0].restrict(given) };
  if (setting.extent !== 'line') return placeProfile(profile, setting);
  const span = profile.span;
  const domain: Interval = [Math.min(given[0], span[0]), Math.max(given[1], span[1])];
  return { kind: 'profile', domain, profile: profile.restrict(domain) };
}

/** Periodic samples that stop short of the domain's ends are joined across the seam. */
function placeSamples(x: Float64Array, u: Float64Array, setting: Setting): InitialData {
  const last = x.length - 1;
  const [a, b] = setting.domain ?? [0, 0];
  const gap = x[0] + (b - a) - x[last];
  // One period of samples serves wherever it starts, as long as it meets the domain.
  if (setting.extent !== 'periodic' || gap <= 1e-12 * (b - a) || x[0] > b || x[last] < a)
    return placeProfile(Profile.samples(x, u), setting);
  const ring = Profile.samples(joined([x[0] - gap], x, [x[last] + gap]), joined([u[last]], u, [u[0]]));

  const period: Interval = [x[0], x[0] + (b - a)];
  return {
    kind: 'profile',
    domain: [a, b],
    profile: unroll(ring.restrict(period), period, [a, b])[0].restrict([a, b]),
  };
}

function readBases(fields: Fields, key: 'masses' | 'bases', { domain }: Setting): InitialData {
  checkFields('initial', fields, [key]);
  const known = key === 'masses' ? ['x', 'mass'] : ['mass', 'timeIndex', 'center'];
  const expected = `a list of { ${known.join(', ')} }`;
  const bases = Array.from(checkArray(`initial.${key}`, fields[key], expected), (item, index): Base => {
    const name = `initial.${key}[${index}]`;
    const { x, mass, timeIndex, center } = checkFields(name, item, known);
    return {
      name,
      mass: checkFinite(`${name}.mass`, mass),
      timeIndex: key === 'masses' ? 0 : checkNotNegative(`${name}.timeIndex`, timeIndex),
      center: key === 'masses' ? checkFinite(`${name}.x`, x) : checkFinite(`${name}.center`, center),
    };
  }).sort((a, b) => a.center - b.center);
  if (bases.length === 0) throw invalid(`initial.${key}`, `${expected}, with at least one`, fields[key]);
  return {
    kind: 'bases',
    domain: domain ?? around([bases[0].center, bases[bases.length - 1].center]),
    bases,
  };
}

function readRecord(fields: Fields, setting: Setting): InitialData | undefined {
  if (isSavedSolution(fields)) return placeSolution(restoreSolution(fields), setting);
  if ('masses' in fields) return readBases(fields, 'masses', setting);
  if ('bases' in fields) return readBases(fields, 'bases', setting);
  if ('averages' in fields) {
    const averages = checkNumbers('initial.averages', checkFields('initial', fields, ['averages']).averages);
    if (averages.length === 0) throw invalid('initial.averages', 'at least one number', fields.averages);
    return placeProfile(
      Profile.steps(uniformEdges(...needDomain(setting, 'cell averages'), averages.length), averages),
      setting,
    );
  }
  if ('nodes' in fields) {
    const nodes = checkNumbers('initial.nodes', checkFields('initial', fields, ['nodes']).nodes);
    if (nodes.length < 2) throw invalid('initial.nodes', 'at least two numbers', fields.nodes);
    const u = setting.extent === 'periodic' ? joined(nodes, [nodes[0]]) : nodes;
    return placeProfile(
      Profile.samples(uniformEdges(...needDomain(setting, 'values at nodes'), u.length - 1), u),
      setting,
    );
  }
  if ('x' in fields || 'u' in fields)
    return placeSamples(...pairedColumns('initial', fields, ['x', 'u'], 0), setting);
  if ('edges' in fields || 'values' in fields) {
    const [edges, values] = pairedColumns('initial', fields, ['edges', 'values'], 1);
    return placeProfile(Profile.steps(edges.slice(), values), setting);
  }
  return undefined;
}

export function readInitial(initial: unknown, setting: Setting): InitialData {
  if (typeof initial === 'number') {
    const domain = needDomain(setting, 'a number');
    return placeProfile(Profile.constant(domain[0], checkFinite('initial', initial)), setting);
  }
  if (typeof initial === 'string') {
    const formula = parseFormula(initial, {
      name: 'initial',
      variables: ['x'],
      parameters: setting.parameters,
    });
    return formulaData(formula, needDomain(setting, 'a formula'));
  }
  if (typeof initial === 'function')
    return callbackData('initial', initial as (x: number) => unknown, needDomain(setting, 'a function'));
  if (initial instanceof Solution) return placeSolution(stateOf(initial), setting);
  const data = isRecord(initial) ? readRecord(initial, setting) : undefined;
  if (data !== undefined) return data;
  const forms =
    'a number, a formula in x, a function, { x, u }, { edges, values }, { averages }, { nodes }, { masses }, { bases } or a Solution';
  throw invalid('initial', forms, initial);
}
