import { checkFields, checkFinite, invalid } from '../core/checks';
import type { Interval } from '../core/types';
import { fanOf, stateOfFan, type Wave } from '../flux/fan';
import { checkState, type FluxModel } from '../flux/model';
import { readFlux } from '../flux/read-flux';
import { Parameters } from '../formula/parameters';
import type { FluxInput, Problem } from '../problem/types';

/** The self-similar solution from one jump at x = 0. */
export interface Fan {
  /** From slowest to fastest. Between two waves, the state is constant. */
  readonly waves: readonly Wave[];
  /** u where x/t is this; at a jump, the limit from the left. */
  valueAt(xOverT: number): number;
}

/**
 * The exact entropy solution from a jump between two states, for any continuous flux.
 *
 * @example
 * riemann('u^3', 1, -1).waves; // a shock to −½, then a rarefaction
 */
export function riemann(
  flux: FluxInput,
  left: number,
  right: number,
  options: Pick<Problem, 'parameters'> = {},
): Fan {
  const parameters = new Parameters(checkFields('options', options, ['parameters']).parameters);
  const model = readFlux(flux, parameters);
  parameters.checkAllUsed();
  return fanBetween(model, left, right);
}

export function fanBetween(model: FluxModel, left: number, right: number): Fan {
  const [first, last] = Object.entries({ left, right }).map(([name, u]) =>
    checkState(name, checkFinite(name, u), model),
  );
  const range: Interval = [Math.min(first, last), Math.max(first, last)];
  const analysis = first === last ? undefined : model.on(range);
  const waves = analysis ? fanOf(analysis, first, last) : [];
  return {
    waves: waves.map((wave) => ({ ...wave, speeds: [wave.speeds[0] + 0, wave.speeds[1] + 0] })),
    valueAt: (xOverT) => {
      if (typeof xOverT !== 'number' || Number.isNaN(xOverT)) throw invalid('xOverT', 'a number', xOverT);
      return analysis ? stateOfFan(analysis.flux, { waves, right: last }, xOverT, -1) : last;
    },
  };
}
