// What a curve needs at its ends before a step: the outer states, a seam that no shock is near, or what enters.
import { between } from '../../../assembly/scalar/polynomials/shape';
import type { Interval } from '../../core/types';
import { lengthOf } from '../../problem/setup';
import type { Carrier } from './carrier';
import {
  firstOf,
  lastOf,
  lineBetween,
  moved,
  nodesOn,
  type Panel,
  type Path,
  panelOf,
  partOf,
  U,
  X,
} from './panels';
import type { CarriedProblem, Motion } from './problem';
import { timeIn } from './runge-kutta';

/** Whether characteristics run into a jump, or along it. Any other opens into a fan. */
export const isShock = ({ flux, sign }: Motion, left: number, right: number): boolean =>
  flux.curvature === 0 || sign * (left - right) > 0;

/** On the line: the panels from the first that departs from its outer state by more than `noise`, to the last. */
export function withoutTails(panels: readonly Panel[], noise: number): Panel[] {
  const [first, last] = [firstOf(panels[0]), lastOf(panels[panels.length - 1])].map(
    (outer) =>
      ({ nodes }: Panel): boolean =>
        nodes.some((node) => Math.abs(node[U] - outer[U]) > noise),
  );
  const [start, end] = [panels.findIndex(first), panels.findLastIndex(last)];
  if (start < 0) return [lineBetween(firstOf(panels[0]), firstOf(panels[0]))];
  // A jump at either end keeps its outer side, as a panel of no width.
  const stub = (point = lastOf(panels[start - 1])): Panel => lineBetween(point, point);
  return [
    ...(start ? [stub()] : []),
    ...panels.slice(start, end + 1),
    ...(panels[end + 1] ? [stub(firstOf(panels[end + 1]))] : []),
  ];
}

/** On the line: with each outer state from `reach` beyond the waves and the domain. */
export function padded(panels: readonly Panel[], [a, b]: Interval, reach: number): Panel[] {
  const [first, last] = [firstOf(panels[0]), lastOf(panels[panels.length - 1])];
  return [
    lineBetween([Math.min(a, first[X]) - reach, first[U], first[2]], first),
    ...panels,
    lineBetween(last, [Math.max(b, last[X]) + reach, last[U], last[2]]),
  ];
}

/** In a period: the same curve, from the middle of a panel that is wide and far from every jump. */
export function reopened(panels: readonly Panel[], [a, b]: Interval, noise: number): Panel[] {
  const period = b - a;
  const jumps = panels.filter(
    (panel, k) => Math.abs(firstOf(panel)[U] - lastOf(panels.at(k - 1) as Panel)[U]) > noise,
  );
  const scores = panels.map(({ places: [from, to] }) =>
    jumps.reduce(
      (least, jump) =>
        Math.min(
          least,
          (to - from) * Math.abs(Math.sin((Math.PI * ((from + to) / 2 - firstOf(jump)[X])) / period)),
        ),
      to - from,
    ),
  );
  const k = scores.indexOf(Math.max(...scores));
  const shift = -period * Math.round((firstOf(panels[k])[X] - a) / period);
  return [
    ...[partOf(panels[k], 0.5, 1), ...panels.slice(k + 1)].map((panel) =>
      shift ? moved(panel, shift) : panel,
    ),
    ...[...panels.slice(0, k), partOf(panels[k], 0, 0.5)].map((panel) =>
      shift + period ? moved(panel, shift + period) : panel,
    ),
  ];
}

/** The state that would enter at an end: the given one, or the sonic one if its waves would run outward. */
export function enteringState({ flux, sonic }: Motion, inward: number, given: number): number {
  return inward * flux.speedAt(given) < 0 ? (sonic ?? given) : given;
}

/**
 * The characteristics that enter at one end during a step, each at its own time, or undefined if the waves run outward there. That is
 * the condition of Bardos, le Roux and Nédélec. Beyond an open end, the state inside goes on changing by the source.
 */
export function inflow(
  problem: CarriedProblem,
  { carry }: Carrier,
  side: number,
  inside: number,
  [from, to]: Interval,
  noise: number,
): Panel | undefined {
  const { motion, domain, ends, horizon } = problem;
  const [{ flux, sonic }, inward, end] = [motion, 1 - 2 * side, ends[side]];
  const stateAt = (share: number): number =>
    end
      ? enteringState(motion, inward, end.stateAt(timeIn(from, to - from, share)))
      : carry([-inward * Infinity, inside, from], between(from, to, share))[U];
  const first = stateAt(0);
  const isJump =
    Math.abs(first - inside) > noise &&
    (side ? isShock(motion, inside, first) : isShock(motion, first, inside));
  if (isJump ? inward * flux.chord(first, inside) <= 0 : inward * flux.speedAt(first) < 0 && first !== sonic)
    return undefined;
  const path: Path = (along, now = to) => {
    const share = side ? along : 1 - along;
    const time = between(from, to, share);
    return [
      domain.interval[side] - (inward * lengthOf(domain) * Math.max(0, time - now)) / horizon,
      stateAt(share),
      time,
    ];
  };
  return panelOf(nodesOn(path), to - from, path);
}
