import { checkChoice, checkFields, checkFinite, type Fields, invalid, isRecord } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { Extent, Interval } from '../core/types';
import { Parameters } from '../formula/parameters';
import { type Medium, readMedium } from './read-link';
import type { Interface, Link } from './setup';
import { NOT_NEGATIVE, readLimitedSignal, type SignalData } from './signal';

const REPLACED = ['flux', 'parameters', 'storage', 'states'];
const OF_TRAFFIC = ['capacity', 'exit', 'priority'];
/** Places closer than this share of the domain are one. */
const SAME_PLACE = 1e-12;
/** On the line, a flux formula is searched for jumps this many domains beyond each end. */
const BEYOND = 1e6;

interface Entry {
  readonly name: string;
  readonly x: number;
  readonly fields: Fields;
}

const refusal = (message: string): ShockfrontError => new ShockfrontError('invalid-input', message);

/** From left to right. One at a period's seam comes first. */
function entriesOf(value: unknown, kind: Extent, [a, b]: Interval): Entry[] {
  if (!Array.isArray(value)) throw invalid('interfaces', 'a list', value);
  const near = SAME_PLACE * (b - a);
  const entries = Array.from(value, (each, k): Entry => {
    const name = `interfaces[${k}]`;
    const fields = checkFields(name, each, ['x', ...REPLACED, ...OF_TRAFFIC, 'inflow', 'rule']);
    const x = checkFinite(`${name}.x`, fields.x);
    if (x > a + near && x < b - near) return { name, x, fields };
    if (kind === 'periodic' && x >= a && x <= b) return { name, x: a, fields };
    throw refusal(
      `${name}.x is ${x}, which is not inside the domain [${a}, ${b}]. ${kind === 'line' ? 'Widen the domain' : 'Move it, or at an end give a side such as { capacity }'}.`,
    );
  }).sort((p, q) => p.x - q.x);
  const k = entries.findIndex(({ x }, j) => x - entries[j - 1]?.x <= near);
  if (k > 0)
    throw refusal(
      `${entries[k - 1].name} and ${entries[k].name} are both at x = ${entries[k].x}. Join them into one.`,
    );
  return entries;
}

function mediumAfter(before: Medium, { name, fields }: Entry): Medium {
  const replaced = Object.fromEntries(
    REPLACED.flatMap((key) => (fields[key] === undefined ? [] : [[key, fields[key]]])),
  );
  if (Object.keys(replaced).length === 0) return before;
  const parameters = new Parameters(fields.parameters, before.parameters, `${name}.parameters`);
  let { flux } = before.fields;
  // A parameter also replaces a constant that the flux in force holds itself.
  if (isRecord(flux) && 'name' in flux)
    flux = Object.fromEntries(
      Object.entries(flux).filter(([key]) => key === 'name' || !(key in Object(fields.parameters))),
    );
  try {
    return readMedium({ ...before.fields, flux, ...replaced }, parameters);
  } catch (error) {
    if (error instanceof ShockfrontError) error.message = `At ${name}: ${error.message}`;
    throw error;
  }
}

function interfaceOf({ name, x, fields }: Entry, link: Link, parameters: Parameters): Interface {
  const signal = (key: string, limits: Interval): SignalData | undefined =>
    fields[key] === undefined
      ? undefined
      : readLimitedSignal(`${name}.${key}`, fields[key], parameters, limits);
  const priority = checkFinite(`${name}.priority`, fields.priority === undefined ? 1 : fields.priority);
  if (priority < 0 || priority > 1) throw invalid(`${name}.priority`, 'a share from 0 to 1', priority);
  const control = OF_TRAFFIC.find((key) => fields[key] !== undefined);
  const asked = fields.rule === undefined ? control && 'demand-supply' : fields.rule;
  const rule =
    asked === undefined ? undefined : checkChoice(`${name}.rule`, asked, ['demand-supply', 'viscous']);
  if (rule === 'viscous' && control)
    throw refusal(
      `${name} has the rule "viscous", which takes no ${control}. Leave it out, or use "demand-supply".`,
    );
  const [capacity, inflow] = ['capacity', 'inflow'].map((key) => signal(key, NOT_NEGATIVE));
  return { ...link, name, x, rule, priority, capacity, inflow, exit: signal('exit', [0, 1]), flowSign: 1 };
}

/** The leftmost link, the interfaces with those that a flux formula states, and the parameters that they add. */
export function readInterfaces(
  value: unknown,
  first: Medium,
  kind: Extent,
  [a, b]: Interval,
): { link: Link; interfaces?: Interface[]; scopes: Parameters[] } {
  const near = SAME_PLACE * (b - a);
  const entries = value === undefined ? [] : entriesOf(value, kind, [a, b]);
  if (entries[0]?.x !== a) entries.unshift({ name: "the period's seam", x: a, fields: {} });
  const reach = kind === 'line' ? BEYOND * (b - a) : 0;
  const scopes: Parameters[] = [];
  let medium = first;
  const [start, ...interfaces] = entries.flatMap((entry, k) => {
    medium = mediumAfter(medium, entry);
    scopes.push(medium.parameters);
    const [from, to] = [entry.x, entries[k + 1]?.x ?? b];
    const jumps = medium.jumpsIn([from, to]).sort((p, q) => p - q);
    const outside = [
      ...(reach && from === a ? medium.jumpsIn([a - reach, a + near]) : []),
      ...(reach && to === b ? medium.jumpsIn([b - near, b + reach]) : []),
    ];
    if (outside.length > 0)
      throw refusal(
        `flux jumps at x = ${outside[0]}, which is not inside the domain [${a}, ${b}]. Widen the domain.`,
      );
    const edges = [from, ...jumps.filter((x, j) => x - (jumps[j - 1] ?? from) > near && to - x > near), to];
    return edges
      .slice(0, -1)
      .map((x, j) =>
        interfaceOf(
          j ? { name: `the flux's jump at x = ${x}`, x, fields: {} } : entry,
          medium.linkAt((x + edges[j + 1]) / 2),
          medium.parameters,
        ),
      );
  });
  if (kind === 'periodic' && (interfaces.length > 0 || 'x' in entries[0].fields))
    interfaces.push({ ...start, x: b });
  const { flux, storage, source } = start;
  return {
    link: { flux, storage, source },
    interfaces: interfaces.length > 0 ? interfaces : undefined,
    scopes,
  };
}
