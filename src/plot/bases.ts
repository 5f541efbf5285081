import { extent, uniformEdges } from '../core/arrays';
import { invalid } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { findRoot } from '../core/roots';
import { brief } from '../core/text';
import { prepare } from '../evolution/prepare';
import { readProblem } from '../problem/read-problem';
import type { Options, Problem } from '../problem/types';
import type { Bases, BasesRecipe } from '../solution/bases';
import { type Solution, stateOf } from '../solution/solution';
import { padded } from './axis';
import { drawPage } from './chart';
import { checkPlainLaw } from './law';
import { type PlotOptions, readLook } from './look';
import type { Curve } from './paths';
import { profileCurve } from './profiles';

const MOST_BASES = 2000;

/** One base alone: an arc from the ground, which a shock ends where the arc holds the mass (Kim §3). `top` bounds its states. */
function outline(
  { flux, ground }: BasesRecipe,
  mass: number,
  age: number,
  center: number,
  top: number,
): Pick<Curve, 'x' | 'y'> {
  const excess = (u: number): number =>
    age * Math.abs((u - ground) * (flux.speedAt(u) - flux.chord(ground, u))) - Math.abs(mass);
  const peak =
    excess(top) > 0
      ? findRoot(excess, ground, -Math.abs(mass), top, excess(top), 1e-9 * Math.abs(top - ground))
      : top;
  const y = [...uniformEdges(ground, peak, flux.isCurved ? 24 : 1)];
  const x = y.map((u) => center + age * flux.speedAt(u));
  return { x: [...x, x[x.length - 1]], y: [...y, ground] };
}

function basesIn(solution: Solution): [Bases, BasesRecipe] {
  const [{ bases }, recipe] = [solution, stateOf(solution).bases];
  if (bases && recipe) return [bases, recipe];
  throw new ShockfrontError(
    'method-unsuitable',
    'This problem has no base functions to draw. They need data that varies, a flux that is not linear, and no coefficient.',
  );
}

/** Kim's base functions at `time`, each as it would be alone, and then after merging. `n` is 40 by default. */
export function plotBases(
  problem: Problem,
  time: number,
  options: PlotOptions & Pick<Options, 'n' | 'timeIndex'> = {},
): string {
  const look = readLook(options, ['n', 'timeIndex']);
  const { n = 40, timeIndex } = options;
  if (n > MOST_BASES) throw invalid('n', `at most ${MOST_BASES}, for the bases to be seen`, n);
  checkPlainLaw(readProblem(problem, []).law, 'Base functions are drawn');
  const evolution = prepare(problem, { method: 's-sum', n, timeIndex });
  const [merged, exact] = [evolution.at(time), prepare(problem).at(time)];
  // Point masses, and teeth with no time index, have a shape only after time 0.
  const early = evolution.at(1e-9 * time);
  const window = look.window ?? merged.window;
  const truth = profileCurve(exact, window, 'exact', {
    color: look.theme.colors[1],
    dashes: '7 3',
    width: 1.75,
  });
  const [low, high] = extent(merged.polyline().u, exact.polyline().u);
  const charts = [early, merged].map((solution) => {
    const [{ mass, timeIndex: ages, center }, recipe] = basesIn(solution);
    const label =
      solution === merged
        ? `${mass.length} bases after merging, at t = ${brief(time)}`
        : `${mass.length} bases before merging`;
    const pen = { color: look.theme.colors[0], width: 1, fill: 0.1 };
    const curves = Array.from(mass, (own, k): Curve => {
      const top = own > 0 ? high : low;
      return { ...outline(recipe, own, ages[k] + time - solution.time, center[k], top), label, pen };
    });
    return {
      curves: [...curves, truth],
      window,
      range: padded([Math.min(low, recipe.ground), Math.max(high, recipe.ground)]),
      xLabel: 'x',
      yLabel: 'u',
    };
  });
  return drawPage(look, ...charts);
}
