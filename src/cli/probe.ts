// What `--probe` prints and writes: the record at one place.
import { brief } from '../core/text';
import type { Evolution } from '../evolution/prepare';
import { writeCsv } from '../io/csv';
import { writeNpy } from '../io/npy';
import { plotCurves } from '../plot/curves';
import { type Format, formatOf } from './export';
import type { Output } from './files';
import { warningLines } from './report';

interface ProbeFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly plot?: string;
}

export function probeOutputs(
  evolution: Evolution,
  x: number,
  times: readonly number[],
  title: string,
  flags: ProbeFlags,
): [files: Output[], report: string[]] {
  const t = Float64Array.from(times);
  const u = evolution.valuesOverTime(x, t);
  const record = { t, u, f: u.map((state) => evolution.flux(state)), throughput: evolution.throughput(x, t) };
  const rows = times.map((_, k) => Object.values(record).map((column) => column[k]));
  const last = times.reduce((latest, time) => Math.max(latest, time));
  if (last > 0) process.stderr.write(warningLines(evolution.at(last)).join(''));

  const content: Record<Format, () => string | Uint8Array> = {
    csv: () => writeCsv(record),
    npy: () => writeNpy(rows.flat(), [rows.length, 4]),
    json: () =>
      `${JSON.stringify({ x, ...record }, (_, value) => (value instanceof Float64Array ? Array.from(value) : value))}\n`,
  };
  const files: Output[] = [];
  if (flags.out !== undefined) files.push({ path: flags.out, chunks: [content[formatOf(flags.out)]()] });
  if (flags.plot !== undefined)
    files.push({
      path: flags.plot,
      chunks: [plotCurves([{ label: `x = ${brief(x)}`, x: t, y: u }], { title, xLabel: 't', yLabel: 'u' })],
    });
  if (flags.json)
    return [
      files,
      rows.map(([time, state, f, throughput]) => `${JSON.stringify({ time, x, u: state, f, throughput })}\n`),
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
