// The flags that state the law, besides its flux.

import { type Command, Option } from 'commander';
import { type Fields, invalid, isRecord } from '../core/checks';
import { readJson } from '../io/json';
import { formulaOrJson, parseNumber, parseStates } from '../io/typed';
import type { Inputs } from './inputs';
import type { RecordFiles, Records } from './record-flags';
import { collect, optional, usageError } from './usage';

export interface LawFlags {
  readonly coefficient?: string;
  readonly viscosity?: string;
  readonly storage?: string;
  readonly storageFile?: string;
  readonly source?: string;
  readonly rate?: string;
  readonly rateFile?: string;
  readonly states?: string;
  readonly interface?: string[];
}

/** An interface's signals. In `--interface`, each may come from a file, as with `inflowFile`. */
const SIGNALS = [
  ['capacity', 'capacity'],
  ['inflow', 'flow'],
  ['exit', 'share'],
] as const;

export function addLawFlags(command: Command): Command {
  return command
    .option('--storage <m>', 'm(u), the mass that a state holds: a formula in u, or { u, m } as JSON')
    .addOption(new Option('--storage-file <file>', 'a table of u and m').conflicts('storage'))
    .option('--rate <signal>', "r(t), such as a pump's rate: a number, a formula in t, or JSON")
    .addOption(new Option('--rate-file <file>', 'a table of t and that rate').conflicts('rate'))
    .option('--coefficient <formula>', 'a(x), a number or a formula in x')
    .option('--source <formula>', 's, a number or a formula in u, x and t')
    .option('--viscosity <nu>', 'ν, a number')
    .option('--states <least,most>', 'the states on which the formulas are a model, as in 0,1 or 0,inf')
    .option(
      '--interface <json>',
      '{ x, flux, parameters, storage, states, capacity, inflow, priority, exit, rule }, of which only x is needed; capacityFile, inflowFile and exitFile name tables; repeatable',
      collect,
    );
}

function interfacesIn(flags: LawFlags): Fields[] | undefined {
  return flags.interface?.map((text) => {
    const fields = /^\s*\{/.test(text) ? readJson('--interface', text) : text;
    if (isRecord(fields)) return fields;
    throw invalid('--interface', 'one object as JSON, such as {"x": 8, "capacity": 2000}', text);
  });
}

export function lawFiles(flags: LawFlags): RecordFiles {
  const ofInterfaces = (interfacesIn(flags) ?? []).flatMap((fields, k) =>
    SIGNALS.flatMap(([field, quantity]) => {
      const path = fields[`${field}File`];
      if (path === undefined) return [];
      if (typeof path !== 'string') throw invalid(`${field}File in --interface`, "a file's name", path);
      if (field in fields)
        throw usageError(`--interface has both ${field} and ${field}File. Leave out one of the two.`);
      return [{ key: field + k, path, quantity }];
    }),
  );
  const path = flags.rateFile;
  return path === undefined ? ofInterfaces : [{ key: 'rate', path, quantity: 'rate' }, ...ofInterfaces];
}

export async function storageFrom({ storage, storageFile }: LawFlags, inputs: Inputs): Promise<unknown> {
  return storageFile === undefined
    ? optional('--storage', storage, formulaOrJson)
    : inputs.field(storageFile, ({ storageReading }) => storageReading);
}

/** The other fields. Each is undefined if no flag gives it. */
export function lawFrom(flags: LawFlags, records: Records): Fields {
  const withRecords = (given: Fields, k: number): Fields => {
    const fields = { ...given };
    for (const [field] of SIGNALS.filter(([each]) => records.has(each + k))) {
      fields[field] = records.get(field + k);
      delete fields[`${field}File`];
    }
    return fields;
  };
  return {
    coefficient: flags.coefficient,
    viscosity: optional('--viscosity', flags.viscosity, parseNumber),
    source: flags.source,
    rate: optional('--rate', flags.rate, formulaOrJson) ?? records.get('rate'),
    states: optional('--states', flags.states, parseStates),
    interfaces: interfacesIn(flags)?.map(withRecords),
  };
}
