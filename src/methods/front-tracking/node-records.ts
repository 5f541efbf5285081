// What a run's walls and junctions have recorded.
import * as node from '../../../assembly/scalar/fronts/nodes';
import * as at from '../../../assembly/scalar/fronts/track';
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import type { Column } from '../../kernels/kernels';
import type { Discretised, Network } from './discretised';
import { linkAt } from './layout';
import { OutOfLevels } from './ranges';

interface Run {
  readonly discretised: Discretised;
  readonly track: Column;
  readonly now: number;
}

/** ∫f(inside) dt and ∫|f(outside) − f(inside)| dt at one wall of a link, which by default is the domain's own. */
export function wallTotals(
  { discretised, track, now }: Run,
  side: number,
  link: number = side * (discretised.links.length - 1),
): { passed: number; refused: number } {
  const wall = track.view().subarray(at.wallOn(linkAt(link), side));
  const elapsed = now - wall[at.COUNTED_UNTIL];
  return {
    passed: wall[at.PASSED] + wall[at.FLUXES + 1 - side] * elapsed,
    refused: wall[at.REFUSED] + Math.abs(wall[at.FLUXES] - wall[at.FLUXES + 1]) * elapsed,
  };
}

/** The mass that waits outside a junction, and that which it has added to the links. */
export function junctionTotals(
  { track: column, now }: Run,
  junction: number,
): { waiting: number; gained: number } {
  const track = column.view();
  const record = track.subarray(track[at.NODES] + node.NODE_SIZE * junction);
  const elapsed = now - record[node.SUMMED_UNTIL];
  return {
    waiting: Math.max(0, record[node.WAITING] + (record[node.INFLOW] - record[node.ENTERING]) * elapsed),
    gained: record[node.GAINED] + record[node.GAIN] * elapsed,
  };
}

/** For a run that has stopped because a junction needs a state beyond the levels. */
export function stuckJunction({ network }: Discretised, track: Float64Array): OutOfLevels {
  const { junctions, clock } = network as Network;
  const { name, rule, links } = junctions[(track[at.STUCK] - track[at.NODES]) / node.NODE_SIZE];
  const [side, now] = [track[at.STUCK_ABOVE], track[at.NOW]];
  const [what, remedy] =
    rule === 'wall'
      ? ['is a wall, but no state stops the flow there', 'A wall needs a flux that returns to 0']
      : [
          'needs a flow that no state has',
          side
            ? 'To hold a queue, the flux must fall again, as at a jam density'
            : 'Check the flux and its states',
        ];
  const message = `${name} ${what}: at t = ${brief(clock?.timeAt(now) ?? now)}, u would have to ${side ? 'rise above' : 'fall below'} all its states. ${remedy}.`;
  const record = track.subarray(track[at.STUCK]);
  const inside = [0, 1].map(
    (k) => record[node.WALLS + k] && Math.abs(track[record[node.WALLS + k] + at.FLUXES + k]),
  );
  const need = {
    refusal: new ShockfrontError('out-of-range', message),
    flow: Math.max(record[node.INFLOW], ...inside),
  };
  return new OutOfLevels(
    links.filter((k) => k >= 0),
    side,
    need,
  );
}
