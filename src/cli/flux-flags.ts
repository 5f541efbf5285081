// The flags that state a flux.

import { type Command, Option } from 'commander';
import { type Fields, isRecord } from '../core/checks';
import { formulaOrJson, parseParameters } from '../io/typed';
import { addTableFlags, type Inputs, type TableFlags } from './inputs';
import { collect, optional, usageError } from './usage';

export interface FluxFlags extends TableFlags {
  readonly flux?: string;
  readonly fluxFile?: string;
  readonly relperm?: string;
  readonly table?: string;
  readonly param?: string[];
}

export function addFluxFlags(command: Command): Command {
  command
    .option('--flux <flux>', 'a catalogue name, such as burgers, or a formula in u')
    .addOption(new Option('--flux-file <file>', 'a table of u and f').conflicts('flux'))
    .addOption(
      new Option(
        '--relperm <file>',
        'an Eclipse deck, or a table of s, krw and kro, for buckley-leverett',
      ).conflicts('fluxFile'),
    )
    .option('--table <number>', "which of the deck's tables, from 1")
    .option('--param <name=value>', 'a constant for the formulas or the catalogue; repeatable', collect);
  return addTableFlags(command);
}

/** The flux and the parameters, with the flags laid over those of a problem file. */
export async function fluxFrom(
  flags: FluxFlags,
  inputs: Inputs,
  problem: Fields = {},
): Promise<{ flux: unknown; parameters: unknown }> {
  const { relperm: path, fluxFile, table } = flags;
  if (table !== undefined && path === undefined)
    throw usageError('--table is given, but no deck is read. Add --relperm DECK, or leave it out.');
  const flux =
    optional('--flux', flags.flux, formulaOrJson) ??
    (fluxFile === undefined ? problem.flux : await inputs.field(fluxFile, ({ fluxReading }) => fluxReading));
  const parameters = flags.param
    ? { ...(problem.parameters as Fields), ...parseParameters('--param', flags.param) }
    : problem.parameters;
  if (path === undefined) return { flux, parameters };
  const named = isRecord(flux) ? flux : { name: flux ?? 'buckley-leverett' };
  if (named.name !== 'buckley-leverett')
    throw usageError(
      '--relperm is for the flux buckley-leverett, but another flux is given. Leave out one of the two.',
    );
  const relperm = await inputs.field(path, ({ permeabilities }) => permeabilities(path, flags));
  return { flux: { ...named, relperm }, parameters };
}
