// The flags that state a problem and its options, for every command that solves one.
import { type Command, Option } from 'commander';
import { type Fields, isRecord } from '../core/checks';
import { describe } from '../core/text';
import { readJson } from '../io/json';
import { readFluxTable, readSamples, type TableOptions } from '../io/samples';
import { fileError } from '../io/text';
import type { Options, Problem } from '../problem/types';
import { nameOf, readInput } from './files';
import { optional, parseInterval, parseNumber, parseParameters, usageError } from './values';

export interface ProblemFlags {
  readonly flux?: string;
  readonly fluxFile?: string;
  readonly initial?: string;
  readonly initialFile?: string;
  readonly columns?: string;
  readonly decimal?: string;
  readonly domain?: string;
  readonly boundary?: string;
  readonly coefficient?: string;
  readonly viscosity?: string;
  readonly tolerance?: string;
  readonly param?: string[];
  readonly method?: string;
  readonly n?: string;
  readonly backend?: string;
  readonly timeIndex?: string;
}

export function addProblemFlags(command: Command): Command {
  return command
    .argument('[problem.json]', 'a problem file, or - for standard input; flags replace its fields')
    .optionsGroup('Problem:')
    .option('--flux <flux>', 'a catalogue name, such as burgers, or a formula in u')
    .addOption(new Option('--flux-file <file>', 'a table of u and f').conflicts('flux'))
    .option('--initial <data>', 'a number or a formula in x, or any other form as JSON')
    .addOption(
      new Option('--initial-file <file>', 'a table of x and u, or a saved .json').conflicts('initial'),
    )
    .option('--columns <a,b>', "the table's columns, by name or by number from 1")
    .option('--decimal <mark>', 'the decimal mark, . or , where a table leaves doubt')
    .option('--domain <a,b>', 'where the data is given')
    .option('--boundary <kind>', 'line (the default) or periodic')
    .option('--coefficient <formula>', 'a(x) in u_t + a(x) f(u)_x = 0')
    .option('--viscosity <nu>', 'ν in u_t + f(u)_x = ν u_xx')
    .option(
      '--param <name=value>',
      'a constant for the formulas or the catalogue; repeatable',
      (setting: string, earlier: string[] = []) => [...earlier, setting],
    )
    .optionsGroup('Method:')
    .option('--method <name>', 'auto (the default), lax-hopf, cole-hopf, s-sum or s-sum-2')
    .option('--tolerance <error>', 'the L1 error allowed')
    .option('-n, --n <count>', 'the number of base functions')
    .option('--time-index <t0>', "Kim's t0, for s-sum")
    .option('--backend <name>', 'auto (the default), wasm or ts');
}

/** `--columns` belongs to the first of `tables` that is given. */
export function tableOptions(
  flags: ProblemFlags,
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

function readProblemFile(path: string): Fields {
  const problem = readJson(nameOf(path), readInput(path));
  if (isRecord(problem)) return problem;
  throw fileError(
    nameOf(path),
    `a problem is an object with flux and initial, but this is ${describe(problem)}.`,
  );
}

function formulaOrJson(flag: string, text: string): unknown {
  return text.trimStart().startsWith('{') ? readJson(flag, text) : text;
}

/** The library checks every field, so they are only gathered here. */
export function problemFrom(path: string | undefined, flags: ProblemFlags): Problem {
  const { fluxFile, initialFile } = flags;
  const problem = { ...(path === undefined ? {} : readProblemFile(path)) };
  const readFile = (
    file: string | undefined,
    read: (content: Uint8Array, options: TableOptions) => unknown,
  ): unknown => {
    if (file === undefined) return undefined;
    const content = readInput(file);
    return /\.json$/i.test(file)
      ? readJson(file, content)
      : read(content, tableOptions(flags, file, [initialFile, fluxFile]));
  };
  const given = {
    flux: optional('--flux', flags.flux, formulaOrJson) ?? readFile(fluxFile, readFluxTable),
    initial: optional('--initial', flags.initial, formulaOrJson) ?? readFile(initialFile, readSamples),
    domain: optional('--domain', flags.domain, parseInterval),
    boundary: flags.boundary,
    coefficient: flags.coefficient,
    viscosity: optional('--viscosity', flags.viscosity, parseNumber),
    parameters: flags.param && { ...(problem.parameters as Fields), ...parseParameters(flags.param) },
  };
  for (const [field, value] of Object.entries(given)) if (value !== undefined) problem[field] = value;
  for (const field of ['flux', 'initial']) {
    if (problem[field] === undefined)
      throw usageError(
        `The problem has no ${field}. Give --${field}, --${field}-file, or a problem file with "${field}".`,
      );
  }
  return problem as unknown as Problem;
}

export function optionsFrom(flags: ProblemFlags): Options {
  return {
    method: flags.method as Options['method'],
    backend: flags.backend as Options['backend'],
    n: optional('--n', flags.n, parseNumber),
    tolerance: optional('--tolerance', flags.tolerance, parseNumber),
    timeIndex: optional('--time-index', flags.timeIndex, parseNumber),
  };
}
