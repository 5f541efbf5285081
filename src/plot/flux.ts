import { extent, uniformEdges } from '../core/arrays';
import { checkArray, checkFinite, invalid } from '../core/checks';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { fanBetween } from '../evolution/riemann';
import { readFlux } from '../flux/read-flux';
import { Parameters } from '../formula/parameters';
import { linkAt, valueNear } from '../problem/places';
import { type Link, linksOf, type Setup } from '../problem/setup';
import type { FluxInput, Problem } from '../problem/types';
import type { Shock } from '../solution/state';
import { padded } from './axis';
import { drawPage } from './chart';
import { type PlotOptions, readLook } from './look';
import type { Curve } from './paths';
import type { Pen, Theme } from './styles';

const SAMPLES = 400;
const MOST_CHORDS = 200;

/** The points (m(u), f(u)), between which a chord's slope is a shock's speed. */
function pointsOn({ flux, storage }: Link, states: ArrayLike<number>): Pick<Curve, 'x' | 'y'> {
  const u = Float64Array.from(states, (state) => Math.min(Math.max(state, flux.states[0]), flux.states[1]));
  return {
    x: u.map((state) => valueNear(storage, state)),
    y: u.map((state) => flux.valueAt(state)).map((f) => (Number.isFinite(f) ? f : Number.NaN)),
  };
}

const chordPen = ({ colors }: Theme): Pen => ({ color: colors[1], dashes: '7 3', mark: 0 });

function withMargin([from, to]: Interval): Interval {
  return [from - 0.03 * (to - from), to + 0.03 * (to - from)];
}

/** A problem's fluxes on a range of states, with the chord of each shock on the flux in force at its place. Not public. */
export function plotLaw(
  setup: Setup,
  states: Interval,
  shocks: readonly Shock[],
  options: PlotOptions,
  isRough: boolean = false,
): string {
  const look = readLook(options);
  const { theme } = look;
  const links = linksOf(setup).filter(
    ({ flux, storage }, k, all) => flux !== all[k - 1]?.flux || storage !== all[k - 1].storage,
  );
  const samples = uniformEdges(
    ...(states[0] < states[1] ? states : padded(states)),
    isRough ? SAMPLES / 4 : SAMPLES,
  );
  // The second colour is the chords'.
  const colors = [theme.ink, ...theme.colors.filter((_, k) => k !== 1)];
  const fluxes = links.map((link, k) => ({
    ...pointsOn(link, samples),
    label:
      links.length === 1
        ? 'f(u)'
        : k
          ? `from x = ${brief(link.interval[0])}`
          : `up to x = ${brief(links[1].interval[0])}`,
    pen: { color: colors[k % colors.length], width: 1.75 },
  }));
  const chords = shocks.slice(0, MOST_CHORDS).map(({ x, left, right }) => ({
    ...pointsOn(linkAt(setup, x), [left, right]),
    label: 'shocks',
    pen: chordPen(theme),
  }));
  return drawPage(look, {
    curves: [...fluxes, ...chords],
    window: withMargin(extent(...fluxes.map(({ x }) => x as Float64Array))),
    xLabel: links.some(({ storage }) => storage) ? 'm(u)' : 'u',
    yLabel: 'f(u)',
  });
}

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
  const through = (states: ArrayLike<number>): Pick<Curve, 'x' | 'y'> => pointsOn({ flux: model }, states);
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
      pen: chordPen(look.theme),
    })),
  ];
  return drawPage(look, {
    curves,
    window: withMargin(window),
    xLabel: 'u',
    yLabel: 'f(u)',
  });
}
