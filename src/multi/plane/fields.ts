// Functions of place, on the unit square onto which the domain is scaled. Streamlines and their times of
// flight do not depend on that scaling.
import { PORTS, REGISTERS, runScalar } from '../../../assembly/scalar/program';
import { checkArray, checkFinite, checkInterval, invalid } from '../../core/checks';
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import { compile } from '../../formula/compile';
import { differentiate } from '../../formula/differentiate';
import {
  constant,
  type Expression,
  input,
  isConstant,
  multiply,
  negate,
  substitute,
} from '../../formula/expression';
import type { Parameters } from '../../formula/parameters';
import { parseFormula } from '../../formula/parse';
import { callbackSignal, formulaSignal, type SignalData } from '../../problem/signal';

export type Scalar = (p: number, q: number) => number;
/** Writes the two components into `out`. */
export type Velocity = (p: number, q: number, out: Float64Array) => void;

/** The step of a difference quotient. */
export const DIFFERENCE = 1e-7;

/** A function of place, and the formula in x and y that it was given as, if any. */
export interface Initial {
  readonly valueAt: Scalar;
  readonly formula?: Expression;
}

/** A velocity, and the formula in x and y of each component on the unit square that has one. */
export interface Motion {
  readonly velocity: Velocity;
  readonly formulas: readonly Expression[];
}

/** A place is known to a few ulps, and a length of this many is known to a percent. */
const FINEST_ULPS = 512;
/** Far enough from a removable singularity for cancellation to leave several digits, and near enough to give its limit. */
const BESIDE = 1e-7;

const within = (p: number): number => Math.min(Math.max(p, 0), 1);

export class Rectangle {
  readonly sides: readonly [Interval, Interval];
  readonly width: number;
  readonly height: number;
  /** The least length on the unit square that round-off leaves meaningful. */
  readonly finest: number;

  constructor(domain: unknown) {
    const expected = '[[x0, x1], [y0, y1]]';
    const sides = checkArray('domain', domain, expected);
    if (sides.length !== 2 || typeof sides[0] === 'number') throw invalid('domain', expected, domain);
    this.sides = [checkInterval('domain[0]', sides[0]), checkInterval('domain[1]', sides[1])];
    [this.width, this.height] = this.sides.map(([from, to]) => to - from);
    const offsets = this.sides.map(([from, to]) => Math.max(-from, to) / (to - from));
    this.finest = FINEST_ULPS * Number.EPSILON * Math.max(1, ...offsets);
  }

  /** A user's function is never asked about a place outside the domain. */
  x(p: number): number {
    return p >= 1 ? this.sides[0][1] : this.sides[0][0] + within(p) * this.width;
  }

  y(q: number): number {
    return q >= 1 ? this.sides[1][1] : this.sides[1][0] + within(q) * this.height;
  }

  /** With the fewest digits, from four, at which what is said of the place still `holds`. */
  place(p: number, q: number, holds: (p: number, q: number) => boolean = () => true): string {
    for (let digits = 4; ; digits++) {
      const [x, y] = [brief(this.x(p), digits), brief(this.y(q), digits)];
      if (digits === 17 || holds((+x - this.sides[0][0]) / this.width, (+y - this.sides[1][0]) / this.height))
        return `(x, y) = (${x}, ${y})`;
    }
  }
}

type Callback = (...place: number[]) => number;

/** A formula, a number as a formula, or a checked function. */
function readForm(
  name: string,
  given: unknown,
  variables: readonly string[],
  parameters: Parameters,
): Expression | Callback {
  if (typeof given === 'number') return constant(checkFinite(name, given));
  if (typeof given === 'string') return parseFormula(given, { name, variables, parameters });
  if (typeof given !== 'function')
    throw invalid(name, `a number, a formula in ${variables.join(' and ')}, or a function`, given);
  return (...place) => {
    const value = given(...place);
    if (typeof value !== 'number') throw invalid(`${name}(${place.join(', ')})`, 'a number', value);
    return value;
  };
}

export function scalarOf(form: Expression | Callback, area: Rectangle): Scalar {
  if (typeof form === 'function') return (p, q) => form(area.x(p), area.y(q));
  if (isConstant(form)) return () => form.value;
  const program = compile(form);
  return (p, q) => {
    program[REGISTERS] = area.x(p);
    program[REGISTERS + 1] = area.y(q);
    return runScalar(program, 0);
  };
}

/** The limit at a removable singularity, such as that of sin(x)/x, on which a streamline's samples close in. */
function limitBeside(valueAt: Scalar, p: number, q: number): number | undefined {
  const [near, far] = [BESIDE, 10 * BESIDE].map((gap) =>
    valueAt(p + (p < 0.5 ? gap : -gap), q + 0.618 * (q < 0.5 ? gap : -gap)),
  );
  // Even a logarithm changes by a tenth between the two.
  return Math.abs(near - far) < 0.01 * Math.max(1, Math.abs(near)) ? near : undefined;
}

export function readInitial(given: unknown, area: Rectangle, parameters: Parameters): Initial {
  const form = readForm('initial', given, ['x', 'y'], parameters);
  const initial = scalarOf(form, area);
  const formula = typeof form === 'function' ? undefined : form;
  const valueAt: Scalar = (p, q) => {
    const value = initial(p, q);
    if (Number.isFinite(value)) return value;
    const limit = formula && limitBeside(initial, p, q);
    if (limit !== undefined) return limit;
    const place = area.place(p, q, (...near) => Object.is(initial(...near), value));
    throw new ShockfrontError('not-finite', `initial is ${value} at ${place}. Give it a finite value there.`);
  };
  return { valueAt, formula };
}

/** The state that enters at a place, over time. */
export function readInflow(
  given: unknown,
  area: Rectangle,
  parameters: Parameters,
): (p: number, q: number) => SignalData {
  const form = readForm('inflow', given, ['x', 'y', 't'], parameters);
  return (p, q) => {
    const [x, y, name] = [area.x(p), area.y(q), `inflow at ${area.place(p, q)}`];
    return typeof form === 'function'
      ? callbackSignal(name, (t) => form(x, y, t))
      : formulaSignal(name, substitute(form, x, y, input(0)));
  };
}

function velocityOf([a, b]: readonly (Expression | Callback)[], area: Rectangle): Velocity {
  if (typeof a === 'function' || typeof b === 'function') {
    const [across, up] = [scalarOf(a, area), scalarOf(b, area)];
    return (p, q, out) => {
      out[0] = across(p, q) / area.width;
      out[1] = up(p, q) / area.height;
    };
  }
  // One program, since the components often share most of their work.
  const program = compile(a, b);
  return (p, q, out) => {
    program[REGISTERS] = area.x(p);
    program[REGISTERS + 1] = area.y(q);
    out[1] = runScalar(program, 1) / area.height;
    out[0] = program[REGISTERS + PORTS] / area.width;
  };
}

function motionOf(parts: readonly (Expression | Callback)[], area: Rectangle): Motion {
  const formulas = parts.flatMap((part, k) =>
    typeof part === 'function' ? [] : [multiply(1 / (k === 0 ? area.width : area.height), part)],
  );
  return { velocity: velocityOf(parts, area), formulas };
}

export function readVelocity(given: unknown, area: Rectangle, parameters: Parameters): Motion {
  if (!Array.isArray(given) || given.length !== 2)
    throw invalid('velocity', 'two formulas or functions of x and y', given);
  return motionOf(
    given.map((part, k) => readForm(`velocity[${k}]`, part, ['x', 'y'], parameters)),
    area,
  );
}

/** A well's stream function has a cut, across which one of the two one-sided quotients is wild. */
function slopeOf(along: (place: number) => number, at: number): number {
  const middle = along(at);
  const behind = at < DIFFERENCE ? Infinity : (middle - along(at - DIFFERENCE)) / DIFFERENCE;
  const ahead = at > 1 - DIFFERENCE ? Infinity : (along(at + DIFFERENCE) - middle) / DIFFERENCE;
  const [less, more] = Math.abs(behind) < Math.abs(ahead) ? [behind, ahead] : [ahead, behind];
  return Math.abs(more - less) * DIFFERENCE < 1e-9 * Math.abs(middle) || Math.abs(more) < 2 * Math.abs(less)
    ? (less + more) / 2
    : less;
}

/** The velocity (∂ψ/∂y, −∂ψ/∂x). */
export function readStreamFunction(given: unknown, area: Rectangle, parameters: Parameters): Motion {
  const form = readForm('streamFunction', given, ['x', 'y'], parameters);
  if (typeof form !== 'function')
    return motionOf([differentiate(form, 1), negate(differentiate(form, 0))], area);
  const stream = scalarOf(form, area);
  const velocity: Velocity = (p, q, out) => {
    out[0] = slopeOf((place) => stream(p, place), within(q)) / (area.width * area.height);
    out[1] = -slopeOf((place) => stream(place, q), within(p)) / (area.width * area.height);
  };
  return { velocity, formulas: [] };
}
