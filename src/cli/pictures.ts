// What `solve --plot` can draw.
import { extent } from '../core/arrays';
import type { Evolution } from '../evolution/prepare';
import {
  type PlotOptions,
  plotBases,
  plotCharacteristics,
  plotEqualArea,
  plotFlux,
  plotMesh,
  plotProfiles,
} from '../plot/index';
import type { Options, Problem } from '../problem/types';
import type { Solution } from '../solution/solution';

export interface Subject {
  readonly problem: Problem;
  readonly options: Options;
  readonly evolution: Evolution;
  /** The latest time asked. */
  readonly time: number;
  readonly solutions: () => Solution[];
  readonly trajectories?: readonly number[];
}

export const PICTURES: Readonly<Record<string, (subject: Subject, look: PlotOptions) => string>> = {
  profiles: ({ solutions }, look) => plotProfiles(solutions(), look),
  characteristics: ({ evolution, time, trajectories }, look) =>
    plotCharacteristics(evolution, time, { ...look, trajectories }),
  flux: ({ problem: { flux, parameters }, evolution, time, solutions }, look) => {
    const [low, high] = solutions()
      .map((solution) => extent(solution.polyline().u))
      .reduce(([least, most], range) => [Math.min(least, range[0]), Math.max(most, range[1])]);
    return plotFlux(flux, low, high, {
      ...look,
      window: undefined,
      parameters,
      shocks: evolution.at(time).shocks,
    });
  },
  bases: ({ problem, time, options: { n, timeIndex } }, look) =>
    plotBases(problem, time, { ...look, n, timeIndex }),
  mesh: ({ evolution, time, options: { tolerance } }, look) =>
    plotMesh(evolution, time, { ...look, tolerance }),
  'equal-area': ({ problem, time }, look) => plotEqualArea(problem, time, look),
};
