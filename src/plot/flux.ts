import { uniformEdges } from '../core/arrays';
import { checkArray, checkFinite, invalid } from '../core/checks';
import type { Interval } from '../core/types';
import { fanBetween } from '../evolution/riemann';
import { readFlux } from '../flux/read-flux';
import { Parameters } from '../formula/parameters';
import type { FluxInput, Problem } from '../problem/types';
import type { Shock } from '../solution/state';
import { drawPage } from './chart';
import { type PlotOptions, readLook } from './look';
import type { Curve } from './paths';

const SAMPLES = 400;
const MOST_CHORDS = 200;

/**
 * The flux between two states, with the hull that solves their Riemann problem: its chords are the shocks. With `shocks`,
 * such as a solution's, their chords are drawn in place of the hull.
 */
export function plotFlux(
  flux: FluxInput,
  left: number,
  right: number,
  options: PlotOptions &
    Pick<Problem, 'parameters'> & { readonly shocks?: readonly Pick<Shock, 'left' | 'right'>[] } = {},
): string {
  const look = readLook(options, ['parameters', 'shocks']);
  const { colors, ink } = look.theme;
  const { parameters, shocks } = options;
  if (checkFinite('left', left) === checkFinite('right', right))
    throw invalid('right', 'other than left, to give a range of states', right);
  const model = readFlux(flux, new Parameters(parameters));
  const waves = shocks ? [] : fanBetween(model, left, right).waves;
  const [least, most] = model.states;
  const through = (states: ArrayLike<number>): Pick<Curve, 'x' | 'y'> => {
    const x = Float64Array.from(states, (u) => Math.min(Math.max(u, least), most));
    return { x, y: x.map((u) => model.valueAt(u)).map((f) => (Number.isFinite(f) ? f : Number.NaN)) };
  };
  const window: Interval = look.window ?? [Math.min(left, right), Math.max(left, right)];
  const jumps = shocks
    ? (Array.from(checkArray('shocks', shocks, 'a list of { left, right }')) as typeof shocks)
    : waves.filter(({ kind }) => kind !== 'rarefaction');
  const curves: Curve[] = [
    ...waves
      .filter(({ kind }) => kind === 'rarefaction')
      .map((wave) => ({
        ...through(uniformEdges(wave.left, wave.right, SAMPLES)),
        label: 'hull: rarefaction',
        pen: { color: colors[5], width: 7 },
      })),
    { ...through(uniformEdges(...window, SAMPLES)), label: 'f(u)', pen: { color: ink, width: 1.75 } },
    ...jumps.slice(0, MOST_CHORDS).map((jump) => ({
      ...through([checkFinite('shocks[].left', jump?.left), checkFinite('shocks[].right', jump?.right)]),
      label: shocks ? 'shocks' : 'hull: shock',
      pen: { color: colors[1], dashes: '7 3', mark: 0 },
    })),
  ];
  const margin = 0.03 * (window[1] - window[0]);
  return drawPage(look, {
    curves,
    window: [window[0] - margin, window[1] + margin],
    xLabel: 'u',
    yLabel: 'f(u)',
  });
}
