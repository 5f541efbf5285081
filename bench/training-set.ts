// Viscous trajectories through `batch`, from .npy to .npy: the share of the time that is solving, and the memory.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeNpy } from 'shockfront/io';
import { probe } from './memory';
import type { Part } from './part';
import { figure, printTable, target } from './report';
import { TRAJECTORY, trainingRow } from './viscous-cases';

function batchOf(count: number): { seconds: number; peak: number; processor: number } {
  const folder = mkdtempSync(join(tmpdir(), 'shockfront-'));
  const [problem, rows, out] = ['problem.json', 'rows.npy', 'out.npy'].map((name) => join(folder, name));
  const { times, nodes } = TRAJECTORY;
  try {
    writeFileSync(problem, JSON.stringify({ ...TRAJECTORY.problem, initial: undefined }));
    const values = new Float64Array(count * nodes.length);
    for (let row = 0; row < count; row++) values.set(trainingRow(row), row * nodes.length);
    writeFileSync(rows, writeNpy(values, [count, nodes.length]));
    const started = performance.now();
    const flags = `--values nodes --time ${times.join()} --nodes ${nodes.length}`.split(' ');
    const [peak, processor] = probe('batch', [problem, '--initial-file', rows, ...flags, '--out', out]);
    assert(statSync(out).size > 8 * times.length * values.length);
    return { seconds: (performance.now() - started) / 1000, peak, processor };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const trainingSet: Part = {
  run(_, isQuick) {
    const count = isQuick ? 400 : 1000;
    const [few, many] = [count / 4, count].map(batchOf);
    const [solving] = probe('trajectories', count);
    printTable(
      `${figure(count)} trajectories of 200 times and 1,024 nodes`,
      ['Batch, s', 'Its processor time, s', 'That of solving alone, s', 'Peak MB', 'For a quarter as many'],
      [[many.seconds, many.processor / 1000, solving / 1000, many.peak, few.peak].map(figure)],
    );
    return [
      target("The share of a batch's time that is solving", solving / many.processor, 'at least', 0.8),
      target('Peak memory of a batch ÷ that of a quarter of its rows', many.peak / few.peak, 'at most', 1.2),
    ];
  },
};
