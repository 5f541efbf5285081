// The data files of one command: which of them the flags for tables apply to, and what the user is told of each.
import type { Command } from 'commander';
import { checkChoice } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { readJson } from '../io/json';
import type { Quantity } from '../io/signals';
import type { Content } from '../io/tables/open';
import type { SignalOptions, TableOptions } from '../io/tables/options';
import type { Reading } from '../io/tables/reading';
import { nameOf, readInput, STANDARD_STREAM } from './files';
import { warn } from './tables';
import { say } from './terminal';
import { usageError } from './usage';

export interface TableFlags {
  readonly columns?: string;
  readonly decimal?: string;
  readonly variable?: string;
  readonly json?: boolean;
  readonly out?: string;
  readonly plot?: string;
}

/** A file that holds a signal. */
export interface RecordFile {
  readonly path: string;
  readonly quantity: Quantity;
}

export type Reader<Value> = (content: Content, options: TableOptions) => Value;
type Readers = typeof import('./readers');
/** Whether `--columns` and `--variable` are for a file. By default each is for the first file that can take it. */
type Claim = 'always' | 'never' | 'first';

export function addTableFlags(command: Command): Command {
  return command
    .option('--columns <a,b>', "the table's columns, by name or by number from 1")
    .option(
      '--variable <name>',
      "one array of an .npz or a .mat, one sheet of a workbook, or a deck's keyword",
    )
    .option('--decimal <mark>', 'the decimal mark, . or , where a table leaves doubt');
}

const isJson = (path: string): boolean => /\.json$/i.test(path);

export class Inputs {
  /** A line for each file, to end the command's summary. It is empty where no summary is printed. */
  readonly summary: string[] = [];
  private readonly flags: TableFlags;
  private readonly taken = new Set<'columns' | 'variable'>();

  constructor(flags: TableFlags) {
    this.flags = flags;
  }

  /** A field of the problem. A `.json` file holds it as it is. */
  async field(path: string, choose: (readers: Readers) => Reader<Reading<unknown>>): Promise<unknown> {
    return isJson(path) ? readJson(path, readInput(path)) : this.table(path, choose);
  }

  /** The readers are only loaded here, so that a command with no files starts sooner. */
  async table<Value>(
    path: string,
    choose: (readers: Readers) => Reader<Reading<Value>>,
    claim: Claim = 'first',
  ): Promise<Value> {
    return this.tell(await this.open(path, choose, claim));
  }

  /** The samples in each of these files. */
  async signals(files: readonly RecordFile[], options: SignalOptions): Promise<unknown[]> {
    const { openRecord, recordReadings } = await import('./readers');
    const tables = files.filter(({ path }) => !isJson(path));
    if (options.counts && !tables.some(({ quantity }) => quantity === 'flow'))
      throw usageError('--counts is for a table, but the flows are JSON. Leave it out.');
    const records = [];
    for (const { path, quantity } of tables)
      records.push(
        await this.open(
          path,
          () => (content, own) => openRecord(content, quantity, { ...options, ...own }),
          'first',
        ),
      );
    const samples = recordReadings(records, { ...options, decimal: this.decimal() }).map((reading) =>
      this.tell(reading),
    );
    return files.map((file) =>
      isJson(file.path) ? readJson(file.path, readInput(file.path)) : samples[tables.indexOf(file)],
    );
  }

  /** Refuses a flag that no file has taken. */
  close(): void {
    const { columns, variable } = this.flags;
    if (columns !== undefined && !this.taken.has('columns'))
      throw usageError(
        '--columns is given, but no table is read. Add a table, such as --flux-file, or leave it out.',
      );
    if (variable !== undefined && !this.taken.has('variable'))
      throw usageError(
        '--variable is given, but no .npz, .mat, workbook or deck is read. Choose in a table with --columns.',
      );
  }

  private decimal(): TableOptions['decimal'] {
    const { decimal } = this.flags;
    return decimal === undefined ? undefined : checkChoice('--decimal', decimal, ['.', ','] as const);
  }

  private async open<Value>(
    path: string,
    choose: (readers: Readers) => Reader<Value>,
    claim: Claim,
  ): Promise<Value> {
    const [name, bytes] = [nameOf(path), readInput(path)];
    const readers = await import('./readers');
    const content = await readers.contentOf(name, bytes);
    const isDeck =
      (this.flags.columns ?? this.flags.variable) !== undefined &&
      content === bytes &&
      readers.holdsDeck(bytes);
    const offered = {
      columns: isDeck ? undefined : this.flags.columns?.split(',').map((column) => column.trim()),
      variable: isDeck || content !== bytes ? this.flags.variable : undefined,
    };
    const own: { -readonly [Key in keyof TableOptions]: TableOptions[Key] } = {
      name,
      decimal: this.decimal(),
    };
    for (const key of ['columns', 'variable'] as const) {
      if (offered[key] === undefined || claim === 'never' || (claim === 'first' && this.taken.has(key)))
        continue;
      Object.assign(own, { [key]: offered[key] });
      this.taken.add(key);
    }
    const read = choose(readers);
    try {
      return read(content, own);
    } catch (error) {
      // Names that settled one file settle another like it. Numbers might pick anything.
      const columns = offered.columns?.some((column) => /^\d+$/.test(column)) ? undefined : offered.columns;
      const retry = { ...own, columns: own.columns ?? columns, variable: offered.variable };
      if (
        !(error instanceof ShockfrontError) ||
        claim === 'never' ||
        (retry.columns === own.columns && retry.variable === own.variable)
      )
        throw error;
      try {
        return read(content, retry);
      } catch {
        throw error;
      }
    }
  }

  /** With no summary to hold it, a file that was only partly read is noted on standard error, unless the user chose the part. */
  private tell<Value>({ value, summary, isPartial, warnings }: Reading<Value>): Value {
    const { json, out, plot, columns, variable } = this.flags;
    warn(warnings);
    if (!json && out !== STANDARD_STREAM && plot !== STANDARD_STREAM) this.summary.push(`${summary}\n`);
    else if (isPartial && (columns ?? variable) === undefined) say(`note: ${summary}`);
    return value;
  }
}
