import { centresOf, extent, uniformEdges } from '../../core/arrays';
import {
  checkCount,
  checkFields,
  checkFinite,
  checkNotNegative,
  checkOptional,
  checkProgress,
} from '../../core/checks';
import { ShockfrontError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
import type { Raster } from '../../core/reports';
import type { BackendName, Interval, Warning } from '../../core/types';
import { checkState } from '../../flux/model';
import { readFlux } from '../../flux/read-flux';
import { Parameters } from '../../formula/parameters';
import { chooseBackend } from '../../kernels/backends';
import type { Options, Problem } from '../../problem/types';
import { checkInside } from '../../solution/windows';
import { checkMultiProblem } from '../problem';
import { solveAlong, type Transport } from './along';
import { fieldOf, searchSources, speedAt, surveyVelocity } from './divergence';
import { Rectangle, readInflow, readInitial, readStreamFunction, readVelocity } from './fields';
import { widenRange } from './range';
import { fillRaster } from './raster';
import { Resolution } from './resolution';
import { checkInitial, checkVelocity } from './singularities';
import { besideWell, type Flow, type Streamline, traceStreamline } from './streamline';

type Field = number | string | ((x: number, y: number) => number);

/** u_t + f'(u)(a u_x + b u_y) = 0, in a steady flow with no divergence. Formulas are in `x` and `y`. */
export interface Problem2d extends Pick<Problem, 'flux' | 'parameters'> {
  readonly initial: Field;
  /** `[[x0, x1], [y0, y1]]` */
  readonly domain: readonly ArrayLike<number>[];
  /** `[a, b]`. Give this or `streamFunction`. */
  readonly velocity?: readonly Field[];
  /** ψ, for which a = ∂ψ/∂y and b = −∂ψ/∂x. */
  readonly streamFunction?: Field;
  /** The state where a streamline enters, at a boundary or a well; it may depend on `t`. Default: the initial value there. */
  readonly inflow?: number | string | ((x: number, y: number, t: number) => number);
}

/** u(x, y) at one time. */
export interface Solution2d {
  readonly time: number;
  readonly domain: readonly [Interval, Interval];
  /** Solves along the point's own streamline, so that shocks stay sharp. For many points, use `raster`. */
  valueAt(x: number, y: number): number;
  /** n × n values, each from the streamlines beside its point. */
  readonly raster: Raster;
  /** ∫u over the domain, from the raster. */
  integral(): number;
  readonly warnings: readonly Warning[];
  readonly stats: {
    readonly backend: BackendName;
    readonly n: number;
    readonly streamlines: number;
    readonly ms: { readonly total: number };
  };
}

const DEFAULT_POINTS = 200;

function readPoints(n: unknown): number {
  if (checkCount('n', n) <= LIMITS.rasterSide) return n as number;
  throw new ShockfrontError(
    'limit-exceeded',
    `n is ${n}, and a 2-D solution has n × n points. Use at most ${LIMITS.rasterSide}.`,
  );
}

/**
 * Solves a 2-D law as 1-D ones along the streamlines. `n`, by default 200, is the number of points across the domain. The cost
 * grows as n².
 *
 * @example
 * solve2d({ flux: 'burgers', initial: 'exp(-20*((x - 0.4)^2 + y^2))', domain: [[-1, 1], [-1, 1]], velocity: ['-y', 'x'] }, 3);
 */
export function solve2d(
  problem: Problem2d,
  time: number,
  options: Pick<Options, 'n' | 'backend' | 'onProgress'> = {},
): Solution2d {
  return solveInFlow(problem, time, options);
}

/** What a solve has learnt of the flow. It serves any other with the same flow, domain and n. */
export interface KnownFlow {
  flow?: Flow;
  /** By their seeds. */
  readonly lines: Map<string, Streamline>;
}

/** `solve2d`, which may add to what is `known`. Not public. */
export function solveInFlow(problem: unknown, time: number, options: unknown, known?: KnownFlow): Solution2d {
  const started = performance.now();
  const when = checkNotNegative('time', time);
  const fields = checkMultiProblem('A 2-D problem', problem, [
    'flux',
    'initial',
    'domain',
    'velocity',
    'streamFunction',
    'inflow',
    'parameters',
  ]);
  const settings = checkFields('options', options, ['n', 'backend', 'onProgress']);
  const isStream = fields.streamFunction !== undefined;
  if (isStream === (fields.velocity !== undefined))
    throw new ShockfrontError(
      'invalid-input',
      `The problem has ${isStream ? 'both velocity and' : 'no velocity and no'} streamFunction. Give one of the two.`,
    );
  const n = readPoints(settings.n ?? DEFAULT_POINTS);
  const progress = checkOptional(settings, 'onProgress', checkProgress) ?? (() => {});
  const warnings: Warning[] = [];
  const backend = chooseBackend(settings.backend, warnings);
  const [parameters, area] = [new Parameters(fields.parameters), new Rectangle(fields.domain)];
  const model = readFlux(fields.flux, parameters);
  const { valueAt: initial, formula } = readInitial(fields.initial, area, parameters);
  const inflow = fields.inflow === undefined ? undefined : readInflow(fields.inflow, area, parameters);
  const motion = isStream
    ? readStreamFunction(fields.streamFunction, area, parameters)
    : readVelocity(fields.velocity, area, parameters);
  parameters.checkAllUsed();

  const start = new Float64Array(n * n).map((_, k) =>
    initial(((k % n) + 0.5) / n, (Math.floor(k / n) + 0.5) / n),
  );
  if (formula) checkInitial(formula, area);
  const [low, high] = formula ? widenRange(formula, area, extent(start)) : extent(start);
  for (const u of [low, high]) checkState('initial', u, model, 1e-12 * (high - low));
  const survey = (): Flow => {
    const field = fieldOf(motion, area, isStream);
    const typicalSpeed = surveyVelocity(field);
    for (const component of motion.formulas) checkVelocity(component, area, isStream);
    searchSources(field, motion.formulas, typicalSpeed);
    const scale = (p: number, q: number): number => Math.max(typicalSpeed, speedAt(field.velocity, p, q));
    return { ...field, n, typicalSpeed, resolution: new Resolution(motion.formulas, area, n, scale) };
  };
  const flow = known?.flow ?? survey();
  if (known) known.flow = flow;
  const trace = (p: number, q: number): Streamline => {
    const line = known?.lines.get(`${p} ${q}`) ?? traceStreamline(flow, p, q);
    known?.lines.set(`${p} ${q}`, line);
    return line;
  };
  const law: Transport = {
    model,
    initial,
    resolution: new Resolution(formula ? [formula] : [], area, n, () => high - low),
    inflow,
    time: when,
    n,
    backend,
    deviation: (4 * (high - low)) / n ** 2,
    warnings: new Map(),
  };
  const { u, streamlines } = when === 0 ? { u: start, streamlines: 0 } : fillRaster(trace, law, progress);
  const integral = (area.width * area.height * u.reduce((sum, value) => sum + value, 0)) / u.length;
  const [x, y] = area.sides.map((side) => centresOf(uniformEdges(...side, n)));
  return {
    time: when,
    domain: [[...area.sides[0]], [...area.sides[1]]],
    valueAt: (...place) => {
      const [p, q] = area.sides.map(
        (side, k) =>
          (checkInside('xy'[k], checkFinite('xy'[k], place[k]), side) - side[0]) / (side[1] - side[0]),
      );
      for (const { resolution } of [flow, law]) resolution.renew();
      return when === 0
        ? initial(p, q)
        : solveAlong(traceStreamline(flow, ...besideWell(flow, p, q)), law)(0);
    },
    raster: { x, y, u },
    integral: () => integral,
    warnings: [...warnings, ...law.warnings.values()],
    stats: { backend, n, streamlines, ms: { total: performance.now() - started } },
  };
}
