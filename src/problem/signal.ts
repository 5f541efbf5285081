// A boundary's value over time, as data whose positions are times.
import { joined } from '../core/arrays';
import { checkFinite, checkPositive, checkSize, type Fields, invalid, isRecord } from '../core/checks';
import { restating, ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import { type Expression, isConstant } from '../formula/expression';
import type { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';
import { unroll } from '../solution/periodic';
import { Profile } from '../solution/profile';
import { pairedColumns } from './columns';
import type { DensityData, StoredData } from './data';
import { callbackData, formulaData } from './samplers';

export interface SignalData {
  /** What the user calls it. */
  readonly name: string;
  readonly isConstant: boolean;
  /** The last time at which it is known. */
  readonly end: number;
  /** The range that its values must keep. Whoever fits it calls `checkLimits`. */
  readonly limits?: Interval;
  /** The user's time, for messages, where the signal has been moved to another clock. */
  readonly userTime?: (time: number) => number;
  /** Its values from 0 to `time`, which is above 0. */
  upTo(time: number): DensityData;
}

/** Mends a table that the user calls `name`. */
export type Cleaner = (name: string, table: Profile) => Profile;

/** A signal may switch thousands of times, so a function is searched for jumps as finely as can be. */
const JUMP_SCAN = 65_536;

function profileUpTo(profile: Profile, time: number): DensityData {
  return { kind: 'profile', domain: [0, time], profile: profile.restrict([0, time]) };
}

export function constantSignal(name: string, value: number): SignalData {
  const profile = Profile.constant(0, checkFinite(name, value));
  return { name, isConstant: true, end: Infinity, upTo: (time) => profileUpTo(profile, time) };
}

/** Keeps the last data, with its structure, since each finer fit asks for the same time again. */
export function keepingLast(upTo: SignalData['upTo']): SignalData['upTo'] {
  let last: DensityData | undefined;
  return (time) => {
    if (last?.domain[1] !== time) last = upTo(time);
    return last;
  };
}

function endless(name: string, upTo: SignalData['upTo']): SignalData {
  return { name, isConstant: false, end: Infinity, upTo: keepingLast(upTo) };
}

export function formulaSignal(name: string, formula: Expression): SignalData {
  return isConstant(formula)
    ? constantSignal(name, formula.value)
    : endless(name, (time) => formulaData(formula, [0, time]));
}

export function callbackSignal(name: string, callback: (t: number) => unknown): SignalData {
  return endless(name, (time) => {
    const data = callbackData(name, callback, [0, time]);
    return { ...data, structure: (_, workspace) => data.structure(JUMP_SCAN, workspace) };
  });
}

/** Samples that stop short of the period are joined across its seam. Steps must fill it. */
function periodicSignal(name: string, table: Profile, period: number, areSteps: boolean): SignalData {
  const [start, last] = table.span;
  const gap = start + period - last;
  const slack = 1e-9 * period;
  if (gap < -slack || (areSteps && gap > slack))
    throw invalid(
      `${name}.period`,
      `${areSteps ? '' : 'at least '}${last - start}, the length of its table`,
      period,
    );
  const closed = (values: Float64Array): Float64Array => joined(values, [table.left[0]]);
  const profile =
    gap > slack
      ? new Profile(joined(table.x, [start + period]), closed(table.left), closed(table.right))
      : table;
  const cycle: Interval = [start, start + period];
  return {
    name,
    isConstant: false,
    end: Infinity,
    upTo: (time) => {
      checkSize(
        `The number of changes of ${name} up to time ${time}`,
        Math.ceil((time / period) * Math.max(profile.x.length, 20)),
      );
      return profileUpTo(unroll(profile, cycle, [0, time])[0], time);
    },
  };
}

function tableSignal(name: string, fields: Fields, clean: Cleaner): SignalData {
  const areSteps = 'edges' in fields || 'values' in fields;
  const [times, values] = pairedColumns(
    name,
    fields,
    areSteps ? ['edges', 'values'] : ['t', 'u'],
    Number(areSteps),
    areSteps ? ['period'] : ['period', 'gap'],
  );
  const { gap } = fields;
  if (gap !== undefined && (typeof gap !== 'string' || fields.period !== undefined))
    throw invalid(`${name}.gap`, 'a text, in a table with no period', gap);
  const table = clean(name, areSteps ? Profile.steps(times.slice(), values) : Profile.samples(times, values));
  if (fields.period !== undefined)
    return periodicSignal(name, table, checkPositive(`${name}.period`, fields.period), areSteps);
  const [start, end] = table.span;
  if (start > 0)
    throw new ShockfrontError(
      'out-of-range',
      `${name} starts at t = ${start}, but the solution starts at 0. Add a row for t = 0, or subtract ${start} from the times.`,
    );
  return {
    name,
    isConstant: false,
    end,
    upTo: (time) => {
      if (time <= end * (1 + 1e-12)) return profileUpTo(table, time);
      throw new ShockfrontError(
        'out-of-range',
        gap === undefined
          ? `${name} ends at t = ${end}, before the time ${time}. Extend its table, give it a period, or ask for an earlier time.`
          : `${name} is not known up to the time ${time}: ${gap}. Ask for an earlier time, fill the gap, or remove the rows before it.`,
      );
    },
  };
}

export function readSignal(
  name: string,
  signal: unknown,
  parameters: Parameters,
  words: readonly string[] = [],
  clean: Cleaner = (_, table) => table,
): SignalData {
  if (typeof signal === 'number') return constantSignal(name, signal);
  if (typeof signal === 'string')
    return formulaSignal(
      name,
      parseFormula(signal, { name, variables: ['t'], parameters, alternatives: words }),
    );
  if (typeof signal === 'function') return callbackSignal(name, signal as (t: number) => unknown);
  if (isRecord(signal) && ['t', 'u', 'edges', 'values'].some((key) => key in signal))
    return tableSignal(name, signal, clean);
  const forms = [
    ...words.map((word) => `"${word}"`),
    ...(words.length > 0 ? ['{ flow }, { capacity }'] : []),
    'a number, a formula in t, a function, { t, u } or { edges, values }',
  ];
  throw invalid(name, forms.join(', '), signal);
}

/** Runs work on a signal's values, and reports one that is not finite by the signal's name. */
export function readingSignal<Result>(
  { name, userTime }: Pick<SignalData, 'name' | 'userTime'>,
  work: () => Result,
): Result {
  return restating(
    ({ value, place }) =>
      new ShockfrontError(
        'not-finite',
        `${name} is ${value} at t = ${userTime?.(place) ?? place}. Give it a finite value there.`,
      ),
    work,
  );
}

export const NOT_NEGATIVE: Interval = [0, Infinity];

/** The signal's values, cleared of the round-off by which they may pass its limits. */
export function checkLimits(
  { name, limits, userTime }: Pick<SignalData, 'name' | 'limits' | 'userTime'>,
  values: Profile,
): Profile {
  if (limits === undefined) return values;
  const [[least, most], [low, high]] = [limits, values.range];
  const slack = 1e-12 * Math.max(-low, high);
  if (low >= least - slack && high <= most + slack)
    return values.map((value) => Math.min(Math.max(value, least), most));
  const value = low < least - slack ? low : high;
  const time = values.x[values.x.findIndex((_, k) => values.left[k] === value || values.right[k] === value)];
  const rule =
    most === 1
      ? 'is a share, and must lie from 0 to 1'
      : least === 0
        ? 'must not be negative'
        : 'must not be positive';
  throw new ShockfrontError(
    'invalid-input',
    `${name} is ${value} at t = ${userTime?.(time) ?? time}, but it ${rule}.`,
  );
}

/** A constant or a table is checked at once. */
export function readLimitedSignal(
  name: string,
  value: unknown,
  parameters: Parameters,
  limits: Interval,
): SignalData {
  const check = (table: Profile): Profile => checkLimits({ name, limits }, table);
  const signal = readSignal(name, value, parameters, [], (_, table) => check(table));
  if (signal.isConstant) check((signal.upTo(1) as StoredData).profile);
  return { ...signal, limits };
}
