// The flags that state a flux, and how tables are read.
import { type Command, Option } from 'commander';
import { type Fields, isRecord } from '../core/checks';
import { readJson } from '../io/json';
import { readFluxTable, readRelpermTable, type TableOptions } from '../io/samples';
import { decodeText } from '../io/text';
import { formulaOrJson, parseParameters } from '../io/typed';
import { deckTable } from './decks';
import { nameOf, readInput } from './files';
import { optional, usageError } from './usage';

export interface FluxFlags {
  readonly flux?: string;
  readonly fluxFile?: string;
  readonly relperm?: string;
  readonly table?: string;
  readonly columns?: string;
  readonly decimal?: string;
  readonly param?: string[];
}

/** Reads the table at a path, or gives undefined if there is no path. A `.json` file holds the field itself. */
export type FileReader = <Value>(
  path: string | undefined,
  read: (content: Uint8Array, options: TableOptions) => Value,
) => Value | undefined;

export function addFluxFlags(command: Command): Command {
  return command
    .option('--flux <flux>', 'a catalogue name, such as burgers, or a formula in u')
    .addOption(new Option('--flux-file <file>', 'a table of u and f').conflicts('flux'))
    .addOption(
      new Option(
        '--relperm <file>',
        'an Eclipse deck, or a .csv of s, krw and kro, for buckley-leverett',
      ).conflicts('fluxFile'),
    )
    .option('--table <number>', "which of the deck's tables, from 1")
    .option(
      '--param <name=value>',
      'a constant for the formulas or the catalogue; repeatable',
      (setting: string, earlier: string[] = []) => [...earlier, setting],
    )
    .option('--columns <a,b>', "the table's columns, by name or by number from 1")
    .option('--decimal <mark>', 'the decimal mark, . or , where a table leaves doubt');
}

function isDeck(path: string): boolean {
  return !/\.(csv|tsv|json)$/i.test(path);
}

export function fluxTables({ fluxFile, relperm }: FluxFlags): (string | undefined)[] {
  return [fluxFile, relperm === undefined || isDeck(relperm) ? undefined : relperm];
}

/** `--columns` belongs to the first of `tables` that is given. */
export function tableOptions(
  flags: FluxFlags,
  path: string,
  tables: readonly (string | undefined)[],
): TableOptions {
  const isFirst = tables.find((table) => table !== undefined) === path;
  return {
    name: nameOf(path),
    columns: isFirst ? flags.columns?.split(',').map((column) => column.trim()) : undefined,
    decimal: flags.decimal as TableOptions['decimal'],
  };
}

export function checkColumnsUsed({ columns }: FluxFlags, tables: readonly (string | undefined)[]): void {
  if (columns !== undefined && tables.every((table) => table === undefined))
    throw usageError(
      '--columns is given, but no table is read. Add a table, such as --flux-file, or leave it out.',
    );
}

export function fileReader(flags: FluxFlags, tables: readonly (string | undefined)[]): FileReader {
  return (path, read) => {
    if (path === undefined) return undefined;
    const content = readInput(path);
    return /\.json$/i.test(path)
      ? (readJson(path, content) as never)
      : read(content, tableOptions(flags, path, tables));
  };
}

/** The flux and the parameters, with the flags laid over those of a problem file. */
export function fluxFrom(
  flags: FluxFlags,
  readFile: FileReader,
  problem: Fields = {},
): { flux: unknown; parameters: unknown } {
  const { relperm: path, table } = flags;
  if (table !== undefined && (path === undefined || !isDeck(path)))
    throw usageError('--table is given, but no deck is read. Add --relperm DECK, or leave it out.');
  const flux =
    optional('--flux', flags.flux, formulaOrJson) ?? readFile(flags.fluxFile, readFluxTable) ?? problem.flux;
  const parameters = flags.param
    ? { ...(problem.parameters as Fields), ...parseParameters('--param', flags.param) }
    : problem.parameters;
  if (path === undefined) return { flux, parameters };
  const named = isRecord(flux) ? flux : { name: flux ?? 'buckley-leverett' };
  if (named.name !== 'buckley-leverett')
    throw usageError(
      '--relperm is for the flux buckley-leverett, but another flux is given. Leave out one of the two.',
    );
  return {
    flux: {
      ...named,
      relperm: isDeck(path)
        ? deckTable(path, decodeText(nameOf(path), readInput(path)), table)
        : readFile(path, readRelpermTable),
    },
    parameters,
  };
}
