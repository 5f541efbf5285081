import type { Command } from 'commander';
import { brief } from '../core/text';
import { riemann } from '../evolution/riemann';
import type { Wave } from '../flux/fan';
import type { FluxInput } from '../problem/types';
import { STANDARD_STREAM, writeOutputs } from './files';
import {
  addFluxFlags,
  checkColumnsUsed,
  type FluxFlags,
  fileReader,
  fluxFrom,
  fluxTables,
} from './flux-flags';
import { parseNumber, usageError } from './values';

interface RiemannFlags extends FluxFlags {
  readonly left: string;
  readonly right: string;
  readonly json?: boolean;
}

function waveLine({ kind, left, right, speeds: [slow, fast] }: Wave): string {
  const speed =
    kind === 'rarefaction' ? `speeds ${brief(slow, 10)} to ${brief(fast, 10)}` : `speed ${brief(slow, 10)}`;
  return `${kind} from ${brief(left, 10)} to ${brief(right, 10)}, ${speed}\n`;
}

async function run(flags: RiemannFlags): Promise<void> {
  const [left, right] = [parseNumber('--left', flags.left), parseNumber('--right', flags.right)];
  checkColumnsUsed(flags, fluxTables(flags));
  const { flux, parameters } = fluxFrom(flags, fileReader(flags, fluxTables(flags)));
  if (flux === undefined) throw usageError('There is no flux. Give --flux, --flux-file or --relperm.');
  const { waves } = riemann(flux as FluxInput, left, right, {
    parameters: parameters as Record<string, number>,
  });
  const lines = flags.json
    ? [`${JSON.stringify({ waves })}\n`]
    : waves.length > 0
      ? waves.map(waveLine)
      : ['no waves\n'];
  await writeOutputs([{ path: STANDARD_STREAM, chunks: lines }]);
}

export function addRiemannCommand(program: Command): void {
  addFluxFlags(
    program.command('riemann').description('list the waves that one jump opens into, slowest first'),
  )
    .requiredOption('--left <state>', 'the state left of the jump')
    .requiredOption('--right <state>', 'the state right of it')
    .option('--json', 'print { waves } as JSON')
    .addHelpText('after', "\nExample:\n  shockfront riemann --flux 'u^3' --left 1 --right -1")
    .action(run);
}
