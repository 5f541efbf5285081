import type { Command } from 'commander';
import { brief } from '../core/text';
import { riemann } from '../evolution/riemann';
import type { Wave } from '../flux/fan';
import { parseNumber } from '../io/typed';
import { plotFlux } from '../plot/flux';
import type { FluxInput } from '../problem/types';
import { checkPaths } from './files';
import { addFluxFlags, type FluxFlags, fluxFrom } from './flux-flags';
import { Inputs } from './inputs';
import { addPlotFlags, type PlotFlags, plotOutput, plotPaths } from './plot-flags';
import { finish, jsonLine } from './tables';
import { usageError } from './usage';

interface RiemannFlags extends FluxFlags, PlotFlags {
  readonly left: string;
  readonly right: string;
}

function waveLine({ kind, left, right, speeds: [slow, fast] }: Wave): string {
  const speed =
    kind === 'rarefaction' ? `speeds ${brief(slow, 10)} to ${brief(fast, 10)}` : `speed ${brief(slow, 10)}`;
  return `${kind} from ${brief(left, 10)} to ${brief(right, 10)}, ${speed}\n`;
}

async function run(flags: RiemannFlags): Promise<void> {
  const [left, right] = [parseNumber('--left', flags.left), parseNumber('--right', flags.right)];
  checkPaths([flags.fluxFile, flags.relperm], plotPaths(flags));
  const inputs = new Inputs(flags);
  const { flux, parameters } = await fluxFrom(flags, inputs);
  inputs.close();
  if (flux === undefined) throw usageError('There is no flux. Give --flux, --flux-file or --relperm.');
  const options = { parameters: parameters as Record<string, number> };
  const { waves } = riemann(flux as FluxInput, left, right, options);
  const lines = waves.length > 0 ? waves.map(waveLine) : ['no waves\n'];
  await finish(
    plotOutput(flags, `The jump from ${brief(left)} to ${brief(right)}`, (look) =>
      plotFlux(flux as FluxInput, left, right, { ...look, ...options }),
    ),
    flags.json ? [jsonLine({ waves })] : [...lines, ...inputs.summary],
  );
}

export function addRiemannCommand(program: Command): void {
  const command = addFluxFlags(
    program.command('riemann').description('list the waves that one jump opens into, slowest first'),
  )
    .requiredOption('--left <state>', 'the state left of the jump')
    .requiredOption('--right <state>', 'the state right of it')
    .option('--json', 'print { waves } as JSON');
  addPlotFlags(command, 'the flux with its hull')
    .addHelpText('after', "\nExample:\n  shockfront riemann --flux 'u^3' --left 1 --right -1")
    .action(run);
}
