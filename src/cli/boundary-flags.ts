// The flags that state what lies at the domain's ends.
import { type Command, Option } from 'commander';
import { isRecord } from '../core/checks';
import { formulaOrJson } from '../io/typed';
import type { RecordFiles, Records } from './record-flags';
import { flagOf, optional, usageError } from './usage';

const SIDES = ['left', 'right'] as const;
/** Each has a flag for a signal, and one for a file. */
const FORMS = [
  ['Boundary', 'state', 'open, wall, or the state outside: a number, a formula in t, or JSON'],
  ['Flow', 'flow', 'the flow f(u) through that end'],
  ['Capacity', 'capacity', 'an outlet: the most that may leave through that end'],
] as const;

type Side = (typeof SIDES)[number];

export type BoundaryFlags = { readonly boundary?: string } & {
  readonly [Flag in `${Side}${(typeof FORMS)[number][0]}${'' | 'File'}`]?: string;
} & { readonly [Flag in `${Side}Queue`]?: boolean };

export function addBoundaryFlags(command: Command): Command {
  command.option('--boundary <kind>', 'line (the default) or periodic, or { left, right } as JSON');
  for (const side of SIDES) {
    const options = FORMS.flatMap(([form, quantity, description]) => [
      new Option(`${flagOf(side + form)} <signal>`, description),
      new Option(`${flagOf(side + form)}-file <file>`, `a table of t and that ${quantity}`),
    ]);
    for (const option of options)
      command.addOption(
        option.conflicts(options.filter((other) => other !== option).map((other) => other.attributeName())),
      );
    command.option(`--${side}-queue`, "what cannot enter of that end's flow waits outside");
  }
  return command;
}

export function boundaryFiles(flags: BoundaryFlags): RecordFiles {
  return SIDES.flatMap((side) =>
    FORMS.flatMap(([form, quantity]) => {
      const path = flags[`${side}${form}File`];
      return path === undefined ? [] : [{ key: side + form, path, quantity }];
    }),
  );
}

/** Undefined if no flag is for this side. A new flow keeps the queue of the side that was `stated`. */
function sideFrom(side: Side, flags: BoundaryFlags, records: Records, stated: unknown): unknown {
  const [state, flow, capacity] = FORMS.map(
    ([form]) =>
      optional(flagOf(side + form), flags[`${side}${form}`], formulaOrJson) ?? records.get(side + form),
  );
  const kept = isRecord(stated) && 'flow' in stated ? stated : {};
  const given = flow !== undefined ? { ...kept, flow } : capacity !== undefined ? { capacity } : state;
  if (!flags[`${side}Queue`]) return given;
  const inlet = given ?? stated;
  if (isRecord(inlet) && 'flow' in inlet) return { ...inlet, queue: true };
  throw usageError(
    `--${side}-queue is given, but that side has no flow to wait. Give it --${side}-flow or --${side}-flow-file.`,
  );
}

/** A side's flag replaces that side alone of a problem file's boundary. */
export function boundaryFrom(flags: BoundaryFlags, records: Records, stated: unknown): unknown {
  const whole = optional('--boundary', flags.boundary, formulaOrJson);
  const base = whole ?? stated;
  const ends = isRecord(base) ? base : {};
  const sides = SIDES.map((side) => [side, sideFrom(side, flags, records, ends[side])] as const).filter(
    ([, given]) => given !== undefined,
  );
  if (sides.length === 0) return base;
  if (typeof whole === 'string')
    throw usageError(
      `--boundary is ${whole}, which has no sides, but a flag for the ${sides[0][0]} side is given. Leave out one of the two.`,
    );
  return { ...ends, ...Object.fromEntries(sides) };
}
