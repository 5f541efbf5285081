// What `--probe` prints and writes: the record at one place.

import { brief } from '../core/text';
import type { Evolution } from '../evolution/prepare';
import { writeCsv } from '../io/csv';
import { npyHeader, npyValues } from '../io/npy';
import { plotProbe, probeRecord } from '../plot/history';
import { type Format, floatTypeFrom, formatOf, type MeshFlags } from './export';
import { type PlotFlags, plotOutput } from './plot-flags';
import { jsonLine, type Outputs, warn } from './tables';

export function probeOutputs(
  evolution: Evolution,
  x: number,
  times: readonly number[],
  title: string,
  flags: PlotFlags & MeshFlags,
): Outputs {
  const t = Float64Array.from(times);
  const record = { t, ...probeRecord(evolution, x, t) };
  const rows = times.map((_, k) => Object.values(record).map((column) => column[k]));
  const last = times.reduce((latest, time) => Math.max(latest, time));
  if (last > 0) warn(evolution.at(last).warnings);

  const type = floatTypeFrom(flags);
  const content: Record<Format, () => (string | Uint8Array)[]> = {
    csv: () => [writeCsv(record)],
    npy: () => [npyHeader([rows.length, rows[0].length], type), npyValues(rows.flat(), type)],
    json: () => [jsonLine({ x, ...record })],
  };
  const files = plotOutput(flags, title, (look) => plotProbe(evolution, x, t, look));
  if (flags.out !== undefined) files.push({ path: flags.out, chunks: content[formatOf(flags.out)]() });
  if (flags.json)
    return [
      files,
      rows.map(([time, u, f, throughput, waiting]) =>
        jsonLine({ time, x, u, f, throughput, ...(waiting !== undefined && { waiting }) }),
      ),
    ];
  const line = (cells: readonly string[]): string => `${cells.map((cell) => cell.padStart(15)).join(' ')}\n`;
  const shown = flags.out === undefined ? rows : rows.slice(-1);
  return [
    files,
    [
      `At x = ${x}:\n`,
      line(Object.keys(record)),
      ...shown.map((row) => line(row.map((value) => brief(value, 8)))),
    ],
  ];
}
