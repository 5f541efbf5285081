import type { Command } from 'commander';
import { STENCILS, stability } from '../analysis/stability';
import type { Stability } from '../core/reports';
import { brief } from '../core/text';
import { parseCount, parseList, parseNumber } from '../io/typed';
import { plotStability } from '../plot/reports';
import { checkPaths } from './files';
import { addPlotFlags, type PlotFlags, plotOutput, plotPaths } from './plot-flags';
import { finish, jsonLine, tableLines } from './tables';
import { optional } from './usage';

interface StabilityFlags extends PlotFlags {
  readonly method?: string;
  readonly stencil?: string;
  readonly cfl?: string;
  readonly modes?: string;
}

const USUAL = ['upwind', 'lax-friedrichs', 'lax-wendroff', 'central'];
const PRINTED_MODES = 8;

function summary({
  scheme,
  cfl,
  weights,
  isStable,
  stableCfl,
  order,
  modifiedEquation,
  modes,
}: Stability): string[] {
  const ranges = stableCfl.map(([from, to]) => `${from} ≤ c ≤ ${to}`).join(' and ');
  const terms = modifiedEquation
    .filter(({ coefficient }) => coefficient !== 0)
    .slice(0, 2)
    .map(
      ({ derivative, coefficient }) =>
        `${brief(coefficient)} a Δx${derivative > 2 ? `^${derivative - 1}` : ''} u_${'x'.repeat(derivative)} + `,
    );
  const rows = modes.map(({ angle, factor, dissipation, amplification, phaseError }) =>
    [angle / Math.PI, ...factor, amplification, dissipation, phaseError].map((value) =>
      value.toFixed(5).replace(/^-(?=0\.0+$)/, ''),
    ),
  );
  const lines = [
    `weights: ${weights.map((weight) => brief(weight)).join(', ')}\n`,
    `stable for ${ranges || 'no c but 0'}\n`,
    `modified equation: u_t + a u_x = ${terms.length > 0 ? `${terms.join('').replaceAll('+ -', '- ')}…` : 0}\n`,
    ...tableLines([['θ/π', 'Re g', 'Im g', '|g|', 'dissipation', 'phase error'], ...rows]),
  ];
  const accuracy = order < Infinity ? `order ${order}` : 'exact';
  return [
    `${scheme} at c = ${cfl}: ${isStable ? 'stable' : 'UNSTABLE'}, ${accuracy}\n`,
    ...lines.map((line) => `  ${line}`),
  ];
}

async function run(flags: StabilityFlags): Promise<void> {
  checkPaths([], plotPaths(flags));
  const own = optional('--stencil', flags.stencil, parseList);
  const schemes = [
    ...(optional('--method', flags.method, parseList) ?? (own ? [] : USUAL)),
    ...(own ? [own] : []),
  ];
  const cfls = optional('--cfl', flags.cfl, parseList)?.map((text) => parseNumber('--cfl', text)) ?? [
    undefined,
  ];
  const modes = optional('--modes', flags.modes, parseCount);
  const reports = (count: number | undefined): Stability[] =>
    schemes.flatMap((scheme) => cfls.map((cfl) => stability(scheme, { cfl, modes: count })));
  await finish(
    plotOutput(flags, 'Linear schemes for advection', (look) => plotStability(reports(undefined), look)),
    flags.json ? reports(modes).map(jsonLine) : reports(modes ?? PRINTED_MODES).flatMap(summary),
  );
}

export function addStabilityCommand(program: Command): void {
  const command = program
    .command('stability')
    .description('analyse linear schemes for u_t + a u_x = 0')
    .option('--methods, --method <names>', `a list from ${Object.keys(STENCILS).join(', ')}`)
    .option('--stencil <weights>', 'your own scheme: the weights of U[j-k] to U[j+k], as formulas in c')
    .option('--cfl <numbers>', 'c = aΔt/Δx, or a list; by default 0.8')
    .option('--modes <count>', 'the steps in wave number from 0 to π')
    .option('--json', 'print one line of JSON for each scheme and CFL number');
  addPlotFlags(command, 'the spectra, amplification and phase error')
    .addHelpText(
      'after',
      "\nExample:\n  shockfront stability --method lax-wendroff --stencil 'c, 1 - c, 0' --cfl 0.5 --plot stability.svg",
    )
    .action(run);
}
