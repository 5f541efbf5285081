// The ways in which a source fails, in the same words for every method.
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';

export function blowsUp(x: number, time: number): ShockfrontError {
  return new ShockfrontError(
    'not-finite',
    `source makes u blow up at about t = ${brief(time, 3)}, near x = ${brief(x, 3)}. Ask for an earlier time.`,
  );
}

/** `side` names the end that does it, where that is not the source. */
export function leavesStates(x: number, time: number, bound: number, side?: string): ShockfrontError {
  return new ShockfrontError(
    'out-of-range',
    `${side ?? 'source'} drives u past ${brief(bound)}, the end of its states, at about t = ${brief(time, 3)}, near x = ${brief(x, 3)}. Make the ${side ? 'flux' : 'source'} vanish at that state, or ask for an earlier time.`,
  );
}

export function sourceNotFinite(value: number, u: number, x: number, time: number): ShockfrontError {
  return new ShockfrontError(
    'not-finite',
    `source is ${value} at u = ${brief(u)}, x = ${brief(x)} and t = ${brief(time)}. Give it a finite value there, or limit u with states.`,
  );
}
