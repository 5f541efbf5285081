// Puts the links' schedules and the junctions together into one grid.
import * as at from '../../../assembly/scalar/grid';
import { CONTROLS, JUNCTION_SIZE, UNLIMITED, WAITING } from '../../../assembly/scalar/grid-junctions';
import { compile } from '../../formula/compile';
import { add, subtract } from '../../formula/expression';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';
import { endsOf } from '../../problem/setup';
import type { Layout } from './layout';
import type { Analysed } from './links';
import type { Course, GridState } from './problem';
import { Draft, type Field, Schedule, variable } from './schedule';
import { meanOverStep, stateOverStep, type Varying } from './signal';
import { type CellSource, cellSource } from './source';

export interface LinkFields {
  readonly schedule: Schedule;
  readonly source?: CellSource;
  readonly done?: Field;
  readonly moved?: Field;
}

export interface Assembly {
  readonly grid: Column;
  readonly links: readonly LinkFields[];
  /** The junctions' records, and the slots of a state's totals. */
  readonly junctions: readonly number[];
  readonly totals: readonly number[];
  readonly varying: readonly Varying[];
  /** The source's operations, which come first. */
  readonly sourceOperations: number;
}

/** `state` says only how many cells each link has, and whether `moved` is kept. */
export function assemble(
  course: Course,
  analysed: readonly Analysed[],
  state: GridState,
  { steps, added }: Layout,
  stepTime: number,
  workspace: Workspace,
  spare?: Column,
): Assembly {
  const { setup, starts, scheme, signals, rate, n } = course;
  const { law, domain } = setup;
  const draft = new Draft(workspace);
  const sourcing: number[][] = [];
  const links = starts.map((start, k): LinkFields => {
    const { gridFlux, storage, record } = analysed[k];
    const { width, interval } = start;
    const { length } = state.values[k];
    const diffusion = law.viscosity / width;
    // A flow is the whole flux, diffusion included.
    const conductances = [0, 1].map((side) =>
      domain.kind !== 'bounded' || endsOf(domain)[side]?.flowSign ? 0 : 2 * diffusion,
    );
    const [known, extrema] = record();
    const slots = [
      length,
      Number(domain.kind === 'periodic' && !law.interfaces),
      ...conductances,
      ...known,
      Number.NaN,
      Number.NaN,
    ];
    const schedule = new Schedule(
      draft,
      [...slots, ...Array(at.EXTREMA - slots.length).fill(0), ...extrema],
      gridFlux.flux.buffer,
      steps,
    );
    const centreOf = (_: number, cell: number): number =>
      Math.min(Math.max(interval[0] + (cell + 0.5 - (k ? 0 : added[0])) * width, interval[0]), interval[1]);
    const source =
      start.source && cellSource(start, analysed[k], state.values[k].map(centreOf), n, workspace);
    const done = source?.write(schedule, stepTime);
    sourcing.push(...schedule.phases[0].operations.splice(0));
    const moved = state.moved[k] && schedule.keep();
    if (moved) schedule.map([moved, schedule.state], (sum, u) => [subtract(sum, u)], [moved]);
    scheme.write({
      schedule,
      gridFlux,
      storage,
      diffusion,
      ratio: stepTime / width,
      rate: rate ? variable(0) : 1,
    });
    if (moved) schedule.map([moved, schedule.state], (sum, u) => [add(sum, u)], [moved]);
    return { schedule, source, done, moved };
  });
  for (const { schedule, done } of links) if (done) sourcing.push([at.CHECK, schedule.link, done]);

  const varying: Varying[] = [];
  const junctions = course.junctions.map(({ links: sides, rule, flowSign, priority, controls }) => {
    const records = sides.map((k) => links[k]?.schedule.link ?? 0);
    const settings = [
      Number(rule === 'viscous'),
      law.viscosity,
      rule === 'wall' ? 0 : flowSign,
      priority,
      UNLIMITED,
    ];
    const record = draft.set([...records, ...settings], draft.reserve(JUNCTION_SIZE));
    for (const [side, link] of records.entries()) if (link) draft.set([1], link + at.IS_JOINED + 1 - side);
    for (const [k, lines] of controls.entries()) {
      const slot = record + CONTROLS + k;
      if (!lines) continue;
      if (lines.range[0] === lines.range[1]) draft.set(lines.range.slice(1), slot);
      else varying.push({ slots: [slot], lines, over: (from, to) => meanOverStep(lines, from, to, rate) });
    }
    return record;
  });
  for (const [side, lines] of signals.entries()) {
    const k = side && links.length - 1;
    if (lines)
      varying.push({
        slots: [links[k].schedule.link + at.OUTSIDE + side],
        lines,
        over: (from, to) => stateOverStep(lines, analysed[k].gridFlux, side, from, to, rate),
      });
  }
  if (rate)
    varying.push({ slots: draft.slots[0], lines: rate, over: (from, to) => meanOverStep(rate, from, to) });
  // The source acts from the middle of one step to that of the next.
  if (draft.slots[1].length > 0) varying.push({ slots: draft.slots[1], over: (from) => from - stepTime / 2 });

  const matches = course.junctions.map(({ match }) => (match ? draft.set(compile(match)) : 0));
  const stepping = links[0].schedule.phases.flatMap(({ weight }, phase) => [
    ...(phase === 0 ? [] : course.junctions).map(({ links: sides }, j) => {
      const [left, right] = sides.map((k) => links[k]?.schedule);
      const last = left ? (left.phases[phase].field as Field) + state.values[sides[0]].length - 1 : 0;
      const cells = [last, right?.phases[phase].field ?? 0];
      return [
        at.JOIN,
        junctions[j],
        ...cells,
        left?.flux ?? 0,
        right?.flux ?? 0,
        matches[j],
        weight as number,
        phase - 1,
      ];
    }),
    ...links.flatMap(({ schedule }) => schedule.phases[phase].operations),
  ]);
  return {
    grid: draft.layOut([...sourcing, ...stepping], stepTime, spare),
    links,
    junctions,
    totals: [
      ...links.flatMap(({ schedule }) => [0, 1, 2].map((k) => schedule.link + at.PASSED + k)),
      ...junctions.map((record) => record + WAITING),
    ],
    varying,
    sourceOperations: sourcing.length,
  };
}
