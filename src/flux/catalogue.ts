// The named fluxes. To add one, add an entry.

import { Op } from '../../assembly/scalar/operations';
import { checkFinite, checkNotNegative, checkPositive, invalid } from '../core/checks';
import type { Interval } from '../core/types';
import {
  add,
  apply,
  constant,
  divide,
  type Expression,
  input,
  multiply,
  subtract,
} from '../formula/expression';
import { power } from '../formula/functions';
import { readCurves } from './curves';
import { ALL_STATES } from './model';

type Check = (name: string, value: unknown) => number;

interface Definition {
  readonly f: Expression;
  readonly states?: Interval;
}

export interface Entry {
  /** Each constant's default and check. */
  readonly constants: Readonly<Record<string, readonly [number, Check]>>;
  /** A field that holds a table, and the constants that it replaces. */
  readonly table?: { readonly field: string; readonly replaces: readonly string[] };
  define(constants: Readonly<Record<string, number>>, table: unknown): Definition;
}

const u = input(0);
const toThe = (base: Expression, exponent: number): Expression => power(base, constant(exponent));

function coreyCurves(constants: Readonly<Record<string, number>>): {
  curves: Expression[];
  states: Interval;
} {
  const { connateWater, residualOil, waterExponent, oilExponent, waterEndPoint, oilEndPoint } = constants;
  const top = 1 - residualOil;
  if (connateWater >= top)
    throw invalid('connateWater + residualOil', 'less than 1', connateWater + residualOil);
  const water = divide(subtract(u, connateWater), top - connateWater);
  const oil = divide(subtract(top, u), top - connateWater);
  return {
    curves: [
      multiply(waterEndPoint, toThe(water, waterExponent)),
      multiply(oilEndPoint, toThe(oil, oilExponent)),
    ],
    states: [connateWater, top],
  };
}

export const CATALOGUE: ReadonlyMap<string, Entry> = new Map(
  Object.entries<Entry>({
    burgers: { constants: {}, define: () => ({ f: divide(toThe(u, 2), 2) }) },
    advection: { constants: { speed: [1, checkFinite] }, define: ({ speed }) => ({ f: multiply(speed, u) }) },
    power: {
      constants: { exponent: [2, checkPositive] },
      define: ({ exponent }) => ({
        f: divide(toThe(u, exponent), exponent),
        states: Number.isInteger(exponent) ? ALL_STATES : [0, Infinity],
      }),
    },
    cubic: { constants: {}, define: () => ({ f: toThe(u, 3) }) },
    'thin-film': { constants: {}, define: () => ({ f: multiply(toThe(u, 2), subtract(1, u)) }) },
    greenshields: {
      constants: { freeSpeed: [1, checkPositive], jamDensity: [1, checkPositive] },
      define: ({ freeSpeed, jamDensity }) => ({
        f: multiply(multiply(freeSpeed, u), subtract(1, divide(u, jamDensity))),
        states: [0, jamDensity],
      }),
    },
    greenberg: {
      constants: { criticalSpeed: [1, checkPositive], jamDensity: [1, checkPositive] },
      define: ({ criticalSpeed, jamDensity }) => ({
        f: multiply(multiply(criticalSpeed, u), apply(Op.Log, divide(jamDensity, u))),
        states: [0, jamDensity],
      }),
    },
    underwood: {
      constants: { freeSpeed: [1, checkPositive], criticalDensity: [1, checkPositive] },
      define: ({ freeSpeed, criticalDensity }) => ({
        f: multiply(multiply(freeSpeed, u), apply(Op.Exp, divide(u, -criticalDensity))),
        states: [0, Infinity],
      }),
    },
    newell: {
      constants: {
        freeSpeed: [1, checkPositive],
        waveSpeed: [1, checkPositive],
        jamDensity: [1, checkPositive],
      },
      define: ({ freeSpeed, waveSpeed, jamDensity }) => {
        const exponent = multiply(waveSpeed / freeSpeed, subtract(1, divide(jamDensity, u)));
        return { f: multiply(multiply(-freeSpeed, u), apply(Op.Expm1, exponent)), states: [0, jamDensity] };
      },
    },
    triangular: {
      constants: {
        freeSpeed: [1, checkPositive],
        waveSpeed: [1, checkPositive],
        jamDensity: [1, checkPositive],
      },
      define: ({ freeSpeed, waveSpeed, jamDensity }) => ({
        f: apply(Op.Min, multiply(freeSpeed, u), multiply(waveSpeed, subtract(jamDensity, u))),
        states: [0, jamDensity],
      }),
    },
    'buckley-leverett': {
      constants: {
        waterViscosity: [1, checkPositive],
        oilViscosity: [1, checkPositive],
        waterExponent: [2, checkPositive],
        oilExponent: [2, checkPositive],
        connateWater: [0, checkNotNegative],
        residualOil: [0, checkNotNegative],
        waterEndPoint: [1, checkPositive],
        oilEndPoint: [1, checkPositive],
        gravity: [0, checkFinite],
      },
      table: {
        field: 'relperm',
        replaces: [
          'waterExponent',
          'oilExponent',
          'connateWater',
          'residualOil',
          'waterEndPoint',
          'oilEndPoint',
        ],
      },
      define: (constants, relperm) => {
        const { curves, states } =
          relperm === undefined
            ? coreyCurves(constants)
            : readCurves('flux.relperm', relperm, 's', ['krw', 'kro']);
        const [krw, kro] = curves;
        const water = divide(krw, constants.waterViscosity);
        const mobility =
          constants.gravity === 0 ? water : multiply(water, subtract(1, multiply(constants.gravity, kro)));
        return { f: divide(mobility, add(water, divide(kro, constants.oilViscosity))), states };
      },
    },
  }),
);
