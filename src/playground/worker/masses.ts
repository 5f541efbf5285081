// Point masses at time 0, which have no profile to draw.
import { brief } from '../../core/text';
import { padded } from '../../plot/axis';
import { drawPage } from '../../plot/chart';
import { readLook } from '../../plot/look';
import type { Base } from '../../problem/data';
import type { Setup } from '../../problem/setup';
import type { Axes, Frame, FrameRequest } from '../messages';

/** The triangles among a pen's marks. */
const [UPWARD, DOWNWARD] = [2, 4];

/** The data's bases, if any of them starts as a point. */
export function pointMassesOf({ data }: Setup): readonly Base[] | undefined {
  return data.kind === 'bases' && data.bases.some(({ timeIndex }) => timeIndex === 0)
    ? data.bases
    : undefined;
}

/** Each is an arrow whose length is in proportion to its mass. */
export function massesFrame(
  bases: readonly Base[],
  axes: Axes,
  { large }: FrameRequest,
): Omit<Frame, 'isRough'> {
  const look = readLook(large);
  // A mass is often at an end of the window, where the axis would hide it.
  const window = padded(axes.window);
  const height = Math.max(-axes.range[0], axes.range[1]);
  const pen = { color: look.theme.colors[0] };
  const points = bases.filter(({ timeIndex }) => timeIndex === 0);
  const largest = points.reduce((most, { mass }) => Math.max(most, Math.abs(mass)), 0);
  const arrows = points.flatMap(({ center, mass }) => {
    const tip = (mass / largest) * height;
    const label = `a mass of ${brief(mass, 4)} at x = ${brief(center, 4)}`;
    return [
      { x: [center, center], y: [0, tip], pen },
      { x: [center], y: [tip], pen: { ...pen, mark: mass > 0 ? UPWARD : DOWNWARD }, label },
    ];
  });
  const curves = [{ x: window, y: [0, 0], pen }, ...arrows];
  const others = bases.length - points.length;
  return {
    time: 0,
    profile: drawPage(look, { curves, window, xLabel: 'x', yLabel: 'u' }),
    axes,
    places: new Float64Array(),
    curves: [],
    shocks: [],
    shockNote: 'None at this time.',
    facts: [
      [
        'Point masses',
        `infinitely high at t = 0, and drawn as arrows${others ? '; the other bases are not drawn' : ''}`,
      ],
    ],
    warnings: [],
    remarks: {},
  };
}
