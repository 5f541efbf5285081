// `solve`, for a problem file that holds a 2-D problem or a system.

import { extent, joined } from '../core/arrays';
import type { Fields } from '../core/checks';
import { brief, grouped } from '../core/text';
import { csvHeader, csvRows } from '../io/csv';
import { type FloatType, npyHeader, npyValues } from '../io/npy';
import { parseInterval } from '../io/typed';
import { type Problem2d, solve2d } from '../multi/plane/solve-2d';
import { type SystemProblem, solveSystem } from '../multi/systems/solve-system';
import { plotProfiles } from '../plot/profiles';
import type { Options } from '../problem/types';
import { floatTypeFrom, formatOf, valuesOn } from './export';
import { plotOutput } from './plot-flags';
import { showProgress } from './progress';
import { solutionRecord, summary } from './report';
import { MESH_FLAG_NAMES, MESH_FLAGS, type MeshOn, type SolveFlags } from './solve-flags';
import { jsonLine, type Outputs, warn } from './tables';
import { flagOf, optional, usageError } from './usage';

/** The values at one time, on named axes. */
interface Sheet {
  readonly time: number;
  readonly axes: Readonly<Record<string, Float64Array>>;
  readonly values: Readonly<Record<string, Float64Array>>;
}

/** Each value's place. The first axis varies fastest. */
function placesOf({ axes, values }: Sheet): Float64Array[] {
  const [x, y] = Object.values(axes);
  return y
    ? [values.u.map((_, k) => x[k % x.length]), values.u.map((_, k) => y[Math.floor(k / x.length)])]
    : [x];
}

function* sheetChunks(
  path: string,
  sheets: readonly Sheet[],
  type: FloatType,
): Generator<string | Uint8Array> {
  const [{ axes, values }] = sheets;
  const format = formatOf(path);
  if (format === 'npy') {
    yield npyHeader([sheets.length, axes.y?.length ?? Object.keys(values).length, axes.x.length], type);
    for (const sheet of sheets) yield npyValues(joined(...Object.values(sheet.values)), type);
  } else if (format === 'json') {
    const rows = Object.keys(values).map((key) => [key, sheets.map((sheet) => sheet.values[key])]);
    yield jsonLine({ t: sheets.map(({ time }) => time), ...axes, ...Object.fromEntries(rows) });
  } else {
    const isSeveral = sheets.length > 1;
    yield csvHeader([...(isSeveral ? ['t'] : []), ...Object.keys(axes), ...Object.keys(values)]);
    for (const sheet of sheets)
      yield* csvRows([
        ...(isSeveral ? [sheet.values.u.map(() => sheet.time)] : []),
        ...placesOf(sheet),
        ...Object.values(sheet.values),
      ]);
  }
}

function refuseFlags(flags: SolveFlags, names: readonly (keyof SolveFlags)[], kind: string): void {
  const name = names.find((each) => flags[each] !== undefined);
  if (name) throw usageError(`${flagOf(name)} does not apply to ${kind}. Leave it out.`);
}

async function planeOutputs(
  problem: Problem2d,
  times: readonly number[],
  options: Options,
  flags: SolveFlags,
): Promise<Outputs> {
  refuseFlags(flags, ['probe', 'plotKind', 'window', ...MESH_FLAGS], 'a 2-D problem, whose raster -n sets');
  const solutions = await showProgress((report) =>
    times.map((time, k) =>
      solve2d(problem, time, { ...options, onProgress: (fraction) => report((k + fraction) / times.length) }),
    ),
  );
  warn(solutions.flatMap(({ warnings }) => warnings));
  const last = solutions[solutions.length - 1];
  const sheets = solutions.map(({ time, raster: { x, y, u } }) => ({ time, axes: { x, y }, values: { u } }));
  const { plotField } = await import('../plot/field');
  const files = plotOutput(flags, `u at t = ${brief(last.time)}`, (look) => plotField(last, look));
  if (flags.out !== undefined)
    files.push({ path: flags.out, chunks: sheetChunks(flags.out, sheets, floatTypeFrom(flags)) });
  const report = solutions.map(({ time, domain, raster, integral, warnings, stats }) => {
    const range = extent(raster.u);
    if (flags.json) return jsonLine({ time, integral: integral(), range, domain, warnings, stats });
    return (
      `t = ${brief(time, 12)}\n  u from ${range.map((u) => brief(u)).join(' to ')}, integral ${brief(integral(), 8)}\n` +
      `  ${grouped(stats.streamlines)} streamlines on ${stats.backend}: n = ${grouped(stats.n)}, ${brief(stats.ms.total, 3)} ms\n`
    );
  });
  return [files, report];
}

function systemOutputs(
  problem: SystemProblem,
  times: readonly number[],
  options: Options,
  flags: SolveFlags,
  meshOn: MeshOn,
): Outputs {
  refuseFlags(flags, ['probe', 'plotKind'], 'a system');
  const solutions = times.map((time) => solveSystem(problem, time, options));
  warn(solutions.flatMap(({ warnings }) => warnings));
  const window =
    optional('--window', flags.window, parseInterval) ??
    extent(Float64Array.from(solutions.flatMap((each) => each.window)));
  const labels = times.flatMap((time) => ['u', 'v'].map((name) => `${name} at t = ${brief(time)}`));
  const files = plotOutput(flags, `The ${problem.model} model`, (look) =>
    plotProfiles(
      solutions.flatMap(({ components }) => components),
      { ...look, window, labels, yLabel: 'u, v' },
    ),
  );
  if (flags.out !== undefined) {
    const mesh = meshOn(window, problem.boundary === 'periodic');
    if (mesh === undefined) throw usageError(`A system's output needs a mesh. Add ${MESH_FLAG_NAMES}.`);
    const sheets = solutions.map(({ time, components: [u, v] }) => ({
      time,
      axes: { x: mesh.x },
      values: { u: valuesOn(u, mesh), v: valuesOn(v, mesh) },
    }));
    files.push({ path: flags.out, chunks: sheetChunks(flags.out, sheets, floatTypeFrom(flags)) });
  }
  const report = solutions.map(({ time, components: [u, v] }) =>
    flags.json
      ? jsonLine({ time, u: solutionRecord(u), v: solutionRecord(v) })
      : `u at ${summary(u)}v at ${summary(v)}`,
  );
  return [files, report];
}

/** Undefined for a scalar problem on a line. */
export async function multiOutputs(
  problem: Fields,
  times: readonly number[],
  options: Options,
  flags: SolveFlags,
  meshOn: MeshOn,
): Promise<Outputs | undefined> {
  const own = { ...options, until: undefined };
  if ('model' in problem)
    return systemOutputs(problem as unknown as SystemProblem, times, own, flags, meshOn);
  const isPlane = 'velocity' in problem || 'streamFunction' in problem;
  return isPlane ? planeOutputs(problem as unknown as Problem2d, times, own, flags) : undefined;
}
