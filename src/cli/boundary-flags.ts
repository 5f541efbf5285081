// The flags that state what lies at the domain's ends.
import { type Command, Option } from 'commander';
import { checkChoice, isRecord } from '../core/checks';
import { DATE_ORDERS, TIME_UNITS } from '../io/tables/options';
import { formulaOrJson } from '../io/typed';
import type { Inputs } from './inputs';
import { optional, usageError } from './usage';

const SIDES = ['left', 'right'] as const;
const FORMS = [
  ['Boundary', 'boundary <signal>', 'open, or the state outside: a number, a formula in t, or JSON'],
  ['BoundaryFile', 'boundary-file <file>', 'a table of t and that state'],
  ['Flow', 'flow <signal>', 'the flow f(u) through that end'],
  ['FlowFile', 'flow-file <file>', 'a table of t and that flow'],
] as const;

export type BoundaryFlags = {
  readonly boundary?: string;
  readonly timeUnit?: string;
  readonly counts?: boolean;
  readonly dateOrder?: string;
} & {
  readonly [Flag in `${(typeof SIDES)[number]}${(typeof FORMS)[number][0]}`]?: string;
};

export function addBoundaryFlags(command: Command): Command {
  command.option('--boundary <kind>', 'line (the default) or periodic, or { left, right } as JSON');
  for (const side of SIDES) {
    for (const [form, flag, description] of FORMS) {
      const rivals = FORMS.filter(([other]) => other !== form).map(([other]) => side + other);
      command.addOption(new Option(`--${side}-${flag}`, description).conflicts(rivals));
    }
  }
  return command
    .option(
      '--time-unit <unit>',
      's, min, h or d: the unit of time, for a table with clock times, dates or Unix times',
    )
    .option('--counts', "each row of a flow's table is the total over the usual interval, from its time on")
    .option('--date-order <order>', 'dmy, mdy or ymd, where a table leaves doubt');
}

export function boundaryTables(flags: BoundaryFlags): (string | undefined)[] {
  return SIDES.flatMap((side) => [flags[`${side}BoundaryFile`], flags[`${side}FlowFile`]]);
}

/** What each of `boundaryTables` holds. */
async function readRecords(flags: BoundaryFlags, inputs: Inputs): Promise<unknown[]> {
  const paths = boundaryTables(flags);
  const { timeUnit, counts, dateOrder } = flags;
  if (counts && (flags.leftFlowFile ?? flags.rightFlowFile) === undefined)
    throw usageError(
      '--counts is given, but no table of flows. Add --left-flow-file or --right-flow-file, or leave it out.',
    );
  if (paths.every((path) => path === undefined)) {
    if ((timeUnit ?? dateOrder) === undefined) return [];
    throw usageError(
      `${timeUnit ? '--time-unit' : '--date-order'} is given, but no table over time is read. Leave it out.`,
    );
  }
  return inputs.signals(
    paths.map((path, k) => ({ path, isFlow: k % 2 === 1 })),
    {
      counts,
      timeUnit: optional('--time-unit', timeUnit, (flag, text) => checkChoice(flag, text, TIME_UNITS)),
      dateOrder: optional('--date-order', dateOrder, (flag, text) => checkChoice(flag, text, DATE_ORDERS)),
    },
  );
}

/** A side's flag replaces that side alone of a problem file's boundary. */
export async function boundaryFrom(flags: BoundaryFlags, inputs: Inputs, stated: unknown): Promise<unknown> {
  const whole = optional('--boundary', flags.boundary, formulaOrJson);
  const records = await readRecords(flags, inputs);
  const sides = SIDES.flatMap((side, k) => {
    const flow = optional(`--${side}-flow`, flags[`${side}Flow`], formulaOrJson) ?? records[2 * k + 1];
    const state = optional(`--${side}-boundary`, flags[`${side}Boundary`], formulaOrJson) ?? records[2 * k];
    return flow === undefined && state === undefined ? [] : [[side, state ?? { flow }] as const];
  });
  const base = whole ?? stated;
  if (sides.length === 0) return base;
  if (typeof whole === 'string')
    throw usageError(
      `--boundary is ${whole}, which has no sides, but a flag for the ${sides[0][0]} side is given. Leave out one of the two.`,
    );
  return { ...(isRecord(base) ? base : {}), ...Object.fromEntries(sides) };
}
