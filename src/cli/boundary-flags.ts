// The flags that state what lies at the domain's ends.
import { type Command, Option } from 'commander';
import { isRecord } from '../core/checks';
import { readFlows, readSignal } from '../io/samples';
import { formulaOrJson } from '../io/typed';
import type { FileReader } from './flux-flags';
import { optional, usageError } from './usage';

const SIDES = ['left', 'right'] as const;
const FORMS = [
  ['Boundary', 'boundary <signal>', 'open, or the state outside: a number, a formula in t, or JSON'],
  ['BoundaryFile', 'boundary-file <file>', 'a table of t and that state'],
  ['Flow', 'flow <signal>', 'the flow f(u) through that end'],
  ['FlowFile', 'flow-file <file>', 'a table of t and that flow'],
] as const;

export type BoundaryFlags = { readonly boundary?: string } & {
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
  return command;
}

export function boundaryTables(flags: BoundaryFlags): (string | undefined)[] {
  return SIDES.flatMap((side) => [flags[`${side}BoundaryFile`], flags[`${side}FlowFile`]]);
}

/** A side's flag replaces that side alone of a problem file's boundary. */
export function boundaryFrom(flags: BoundaryFlags, readFile: FileReader, stated: unknown): unknown {
  const whole = optional('--boundary', flags.boundary, formulaOrJson);
  const sides = SIDES.flatMap((side) => {
    const flow =
      optional(`--${side}-flow`, flags[`${side}Flow`], formulaOrJson) ??
      readFile(flags[`${side}FlowFile`], readFlows);
    const state =
      optional(`--${side}-boundary`, flags[`${side}Boundary`], formulaOrJson) ??
      readFile(flags[`${side}BoundaryFile`], readSignal);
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
