// The time to read each format, for a file and for one ten times as large.
import assert from 'node:assert/strict';
import { readRun, readSignal, readSwof, writeCsv, writeNpy } from 'shockfront/io';
import { matOf, npzOf, xlsxOf } from './file-writers';
import type { Figures } from './jobs';
import type { Part } from './part';
import { figure, printTable, type Row, target, timeOf } from './report';
import { timesOf } from './statistics';

type Content = string | Uint8Array;

interface Format {
  readonly rows: number;
  write(columns: { x: Float64Array; u: Float64Array }): Content;
  /** The number of values read. */
  read?(content: Content): number;
}

const lines = (values: Float64Array, line: (value: number, row: number) => string): string =>
  Array.from(values, line).join('\n');

const FORMATS: Record<string, Format> = {
  CSV: { rows: 30_000, write: writeCsv },
  'CSV with dates': {
    rows: 30_000,
    write: ({ u }) =>
      `time,u\n${lines(u, (value, row) => `${new Date(1.7e12 + 3e5 * row).toISOString()},${value}`)}`,
    read: (content) => readSignal(content, { timeUnit: 's' }).u.length,
  },
  'Blocks of text': {
    rows: 30_000,
    write: ({ x }) =>
      lines(x, (value, row) => `${row % 10 ? '' : `# t = ${row / 10}\n`}${row % 10} ${value}`),
    read: (content) => Number(readRun(content, { time: 1e9 }).time) * 10 + 10,
  },
  Clawpack: {
    rows: 30_000,
    write: ({ u }) => `1 grid_number\n1 AMR_level\n${u.length} mx\n0 xlow\n1 dx\n\n${lines(u, String)}\n`,
  },
  Deck: {
    rows: 30_000,
    write: ({ x }) => `SWOF\n${lines(x, (s) => `${s} ${s} ${1 - s} 0`)}\n/\n`,
    read: (content) => readSwof(content)[0].s.length,
  },
  '.npy': { rows: 300_000, write: ({ x, u }) => writeNpy([...x, ...u], [2, x.length]) },
  '.npz': { rows: 100_000, write: npzOf },
  '.mat': { rows: 100_000, write: matOf },
  '.xlsx': { rows: 10_000, write: xlsxOf },
};

/** Ten, with room for the caches that the smaller file fits in. */
const MOST_GROWTH = 15;

export const files: Part = {
  run() {
    const [table, targets]: Row[][] = [[], []];
    for (const [
      name,
      { rows, write, read = (content: Content) => readRun(content).u.length },
    ] of Object.entries(FORMATS)) {
      const times: Figures[] = [];
      for (const count of [rows, 10 * rows]) {
        const x = Float64Array.from({ length: count }, (_, row) => row / count);
        const content = write({ x, u: x.map((place) => Math.sin(7 * place)) });
        times.push(timesOf(3, () => assert.equal(read(content), count)));
      }
      table.push([name, figure(rows), ...times.map((figures) => timeOf(figures))]);
      targets.push(
        target(
          `Ten times the rows ÷ one time: ${name}`,
          times[1].total / times[0].total,
          'at most',
          MOST_GROWTH,
        ),
      );
    }
    printTable('Reading a file, in ms', ['Format', 'Rows', 'That file', 'Ten times the rows'], table);
    return targets;
  },
};
