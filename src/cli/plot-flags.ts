// The flags of every command that can draw.
import type { Command } from 'commander';
import type { PlotOptions } from '../plot/look';
import { readLook } from '../plot/look';
import { type Output, STANDARD_STREAM } from './files';
import { usageError } from './usage';

export interface PlotFlags {
  readonly json?: boolean;
  readonly plot?: string;
  readonly title?: string;
  readonly theme?: string;
}

export function addPlotFlags(command: Command, subject: string): Command {
  return command
    .option('--plot <file.svg>', `draw ${subject}`)
    .option('--title <text>', "the plot's title")
    .option('--theme <name>', 'light (the default) or dark');
}

/** Checks the flags before any work, and gives the paths that they write to. */
export function plotPaths({ plot, json, theme }: PlotFlags): (string | undefined)[] {
  if (plot !== undefined && plot !== STANDARD_STREAM && !/\.svg$/i.test(plot))
    throw usageError(`--plot is "${plot}", but plots are SVG. Use a name that ends in .svg.`);
  readLook({ theme } as PlotOptions);
  return [plot, json ? STANDARD_STREAM : undefined];
}

export function plotOutput(
  { plot, title, theme }: PlotFlags,
  usualTitle: string,
  draw: (look: PlotOptions) => string,
): Output[] {
  return plot === undefined
    ? []
    : [{ path: plot, chunks: [draw({ title: title ?? usualTitle, theme } as PlotOptions)] }];
}
