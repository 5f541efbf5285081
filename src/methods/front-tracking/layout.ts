// The kernels' buffers at time 0, before any front: the links with their walls, and the nodes with their signals.
import { openLink } from '../../../assembly/scalar/fronts/cells';
import * as node from '../../../assembly/scalar/fronts/nodes';
import { LEVEL_COUNT } from '../../../assembly/scalar/fronts/polygon';
import * as at from '../../../assembly/scalar/fronts/track';
import { joined } from '../../core/arrays';
import { compile } from '../../formula/compile';
import { type Job, recalled } from '../../kernels/job';
import type { Column } from '../../kernels/kernels';
import { LEAST_STRENGTH } from '../../plan/jumps';
import { periodOf } from '../../problem/setup';
import { buildControls } from './controls';
import { type DiscreteLink, type Discretised, isExact } from './discretised';
import type { LevelDistribution } from './level-distribution';
import {
  buildPolygon,
  buildStaircase,
  levelsOf,
  polygonSize,
  type Resolution,
  type Staircase,
} from './steps';

export interface Layout {
  /** The track's first numbers. */
  readonly header: Float64Array;
  readonly polygons: Column;
  readonly fluxes: Column;
  readonly signals: Column;
  /** Those of all the signals. */
  readonly staircases: readonly Staircase[];
  readonly mostLevels: number;
}

const RULES = { 'demand-supply': node.DEMAND_SUPPLY, viscous: node.VISCOUS, wall: node.CLOSED };

export const linkAt = (k: number): number => at.LEFT_WALL + k * at.LINK_SIZE;

/**
 * Beside a sonic state, a junction turns a step of one level into one as tall as the levels' square root. So the limit between
 * steps and real jumps falls more slowly than a level does.
 */
export function stepHeight({ range }: LevelDistribution, levels: number): number {
  return (2 * (range[1] - range[0])) / Math.cbrt(levels * levels);
}

/** Arrays that are laid end to end. */
class Pool {
  readonly parts: ArrayLike<number>[] = [];
  length: number = 0;

  /** Gives its offset. */
  add(part: ArrayLike<number>): number {
    this.parts.push(part);
    this.length += part.length;
    return this.length - part.length;
  }
}

function polygonOf(link: DiscreteLink, k: number, resolution: Resolution, job: Job): Float64Array {
  const [{ distribution, defined }, { workspace }] = [link, job];
  const build = (): Float64Array => {
    const levels = levelsOf(distribution, resolution);
    const polygon = workspace.allocate(polygonSize(distribution, levels[0].length));
    buildPolygon(polygon, link, levels, workspace);
    return polygon.view().slice();
  };
  const key = ['polygon', k, resolution.base, resolution.splits, distribution.anchors, defined];
  return recalled(
    job,
    key,
    () => workspace.scoped(build),
    ({ length }) => length,
  );
}

/** The junctions are the first nodes. */
export function layOut(discretised: Discretised, resolution: Resolution, job: Job): Layout {
  const { workspace } = job;
  const { setup, links, inputs, mass, network, horizon } = discretised;
  const { domain } = setup;
  const junctions = network?.junctions ?? [];
  const nodes = linkAt(links.length);
  const header = new Float64Array(
    nodes + node.NODE_SIZE * (junctions.length + inputs.signals.filter(Boolean).length),
  );
  const period = setup.law.interfaces ? 0 : periodOf(domain);
  // Rounded up, so that a run can go on to the next times that are asked.
  header[at.HORIZON] = 8 ** Math.ceil(Math.log2(network?.clock?.at(horizon) ?? horizon) / 3 + 1e-9);
  header[at.PERIOD] = period;
  header[at.NODES] = nodes;
  header[at.TOP] = header[at.FRONTS] = header.length;
  header[at.ANCHOR_X] = domain.interval[0];
  header[at.LEAST_JUMP] = LEAST_STRENGTH * (inputs.range[1] - inputs.range[0]);
  header[at.FIRST_JUMP_TIME] = Infinity;
  header[at.FIRST_JUMP_STATE] = Number.NaN;

  const [polygons, fluxes, signals] = [new Pool(), new Pool(), new Pool()];
  const owners = links.filter(
    (link, k) => links.findIndex(({ distribution }) => distribution === link.distribution) === k,
  );
  const tables = owners.map((link) => polygonOf(link, links.indexOf(link), resolution, job));
  const starts = tables.map((table) => polygons.add(table));
  const programs = owners.map(({ distribution }) => fluxes.add(distribution.flux.buffer));
  const isSmoothed = network && !isExact(discretised);
  links.forEach(({ distribution, interval, initial }, k) => {
    const [link, state] = [linkAt(k), initial.left[0]];
    const j = owners.findIndex((owner) => owner.distribution === distribution);
    const height = isSmoothed ? stepHeight(distribution, resolution.base * resolution.splits) : 0;
    header.set([programs[j], starts[j], state, state, height], link + at.FLUX_AT);
    for (const side of [at.LEFT, at.RIGHT]) {
      const wall = at.wallOn(link, side);
      const isEndless = period > 0 || (domain.kind === 'line' && k === side * (links.length - 1));
      header[wall + at.BIRTH_X] = isEndless ? (side ? Infinity : -Infinity) : interval[side];
      header[wall + at.LINK] = link;
      header[wall + at.STATES + side] = state;
      header[wall + at.FLUXES + side] = distribution.flux.valueAt(state);
    }
    openLink(header, link, state, header[link + at.FLUXES]);
  });

  const staircases: Staircase[] = [];
  let next = nodes;
  const addNode = (rule: number, sides: readonly number[], changes: Float64Array): Float64Array => {
    const record = header.subarray(next);
    [record[node.RULE], record[node.CURSOR], record[node.EMPTIES]] = [rule, signals.add(changes), Infinity];
    sides.forEach((k, side) => {
      if (k < 0) return;
      record[node.WALLS + side] = at.wallOn(linkAt(k), 1 - side);
      header[record[node.WALLS + side] + at.NODE] = next;
    });
    next += node.NODE_SIZE;
    return record;
  };
  for (const junction of junctions) {
    const [changes, own] = buildControls(junction, resolution, mass);
    const record = addNode(RULES[junction.rule], junction.links, changes);
    record[node.FLOW_SIGN] = junction.flowSign;
    record[node.PRIORITY] = junction.priority;
    record[node.MATCH] = junction.match ? fluxes.add(compile(junction.match)) : 0;
    staircases.push(...own);
  }
  inputs.signals.forEach((lines, side) => {
    if (!lines) return;
    const k = side * (links.length - 1);
    const staircase = buildStaircase(lines, Number.NaN, links[k].distribution, resolution, mass);
    addNode(node.GIVEN_STATE, side ? [k, -1] : [-1, k], staircase.changes);
    staircases.push(staircase);
  });
  return {
    header,
    polygons: workspace.upload(joined(...tables)),
    fluxes: workspace.upload(joined(...fluxes.parts)),
    signals: workspace.upload(joined(...signals.parts)),
    staircases,
    mostLevels: Math.max(...tables.map((table) => table[LEVEL_COUNT])),
  };
}
