// What `solve --plot` can draw. It is loaded only to draw, so that other commands start sooner.
import { extent } from '../core/arrays';
import type { Evolution } from '../evolution/prepare';
import { plotLaw } from '../plot/flux';
import {
  type PlotOptions,
  plotBases,
  plotCharacteristics,
  plotEqualArea,
  plotMesh,
  plotProfiles,
  plotSpaceTime,
} from '../plot/index';
import type { PlaneOptions } from '../plot/plane';
import { readProblem } from '../problem/read-problem';
import type { Options, Problem } from '../problem/types';
import type { Solution } from '../solution/solution';
import type { PlotKind } from './solve-flags';

export interface Subject {
  readonly problem: Problem;
  readonly options: Options;
  readonly evolution: Evolution;
  /** The latest time asked. */
  readonly time: number;
  readonly solutions: () => Solution[];
  readonly plane: PlaneOptions;
}

export const PICTURES: Readonly<Record<PlotKind, (subject: Subject, look: PlotOptions) => string>> = {
  profiles: ({ solutions }, look) => plotProfiles(solutions(), look),
  characteristics: ({ evolution, time, plane }, look) =>
    plotCharacteristics(evolution, time, { ...look, ...plane }),
  'space-time': ({ evolution, time, plane }, look) => plotSpaceTime(evolution, time, { ...look, ...plane }),
  flux: ({ problem, evolution, time, solutions }, look) => {
    const [low, high] = solutions()
      .map((solution) => extent(solution.polyline().u))
      .reduce(([least, most], range) => [Math.min(least, range[0]), Math.max(most, range[1])]);
    return plotLaw(readProblem(problem, []), [low, high], evolution.at(time).shocks, {
      ...look,
      window: undefined,
    });
  },
  bases: ({ problem, time, options: { n, timeIndex } }, look) =>
    plotBases(problem, time, { ...look, n, timeIndex }),
  mesh: ({ evolution, time, options: { tolerance } }, look) =>
    plotMesh(evolution, time, { ...look, tolerance }),
  'equal-area': ({ problem, time }, look) => plotEqualArea(problem, time, look),
};
