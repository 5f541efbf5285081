// From a deck's tables to two curves against the saturation of the phase that displaces oil.
import { LIMITS } from '../../core/limits';
import { brief, grouped } from '../../core/text';
import { PHASES } from './keywords';
import { limitError, lineError, placeOf } from './lines';
import type { Relperm } from './meaning';
import type { Block } from './outline';
import { type Table, tablesOf } from './tables';

type Points = readonly [s: Float64Array, kr: Float64Array];

/** Saturations nearer than this differ by rounding alone, and a row for each would make a spurious wave. */
const SAME_SATURATION = 1e-12;

/** `total − s`, ascending, and rounded so that 1 − 0.8 is the 0.2 that a user types. */
function complement(total: number, s: Float64Array): Float64Array {
  return s.map((value) => Math.round((total - value) * 1e15) / 1e15).reverse();
}

const reversed = (values: Float64Array): Float64Array => values.slice().reverse();

/** A curve at ascending places. As in OPM, it is linear between its rows and constant beyond them. */
function sample([s, kr]: Points, places: Float64Array): Float64Array {
  let row = 0;
  return places.map((place) => {
    while (row + 1 < s.length && s[row + 1] <= place + SAME_SATURATION) row++;
    if (row + 1 === s.length || place <= s[row] + SAME_SATURATION) return kr[row];
    return kr[row] + ((place - s[row]) / (s[row + 1] - s[row])) * (kr[row + 1] - kr[row]);
  });
}

/** Both curves at the rows of either, over the range of the first. So neither is changed. */
function merge(own: Points, oil: Points): Relperm {
  const [ownRows, places] = [own[0], [own[0][0]]];
  let row = 1;
  for (const place of [...oil[0], Number.POSITIVE_INFINITY]) {
    while (row < ownRows.length && ownRows[row] <= place + SAME_SATURATION) places.push(ownRows[row++]);
    if (row < ownRows.length && place > places[places.length - 1] + SAME_SATURATION) places.push(place);
  }
  const s = Float64Array.from(places);
  return { s, krw: sample(own, s), kro: sample(oil, s) };
}

/** Whether oil's curve was cut short where it still changes, or held constant where oil still flows. */
function isMismatched({ s, kro }: Relperm, [places, values]: Points): boolean {
  const [last, end] = [s.length - 1, places.length - 1];
  return (
    kro[0] !== values[0] ||
    kro[last] !== values[end] ||
    s[0] < places[0] - SAME_SATURATION ||
    (s[last] > places[end] + SAME_SATURATION && values[end] > 0)
  );
}

/** SWOF, SGOF or SLGOF. */
export function jointCurves(block: Block, cautions: Set<string>): Relperm[] {
  const tables = tablesOf(block, cautions);
  const curves: Relperm[] = [];
  tables.forEach(([s, krw, kro], k) => {
    if (tables[k] === tables[k - 1]) curves.push(curves[k - 1]);
    else if (block.keyword.word !== 'SLGOF') curves.push({ s, krw, kro });
    else curves.push({ s: complement(1, s), krw: reversed(krw), kro: reversed(kro) });
  });
  return curves;
}

/**
 * SWFN or SGFN, with SOF2 or SOF3. Against water, So = 1 − Sw. Against gas, So = 1 − Swco − Sg, where the
 * connate water Swco is the first saturation of the block `water`.
 */
export function pairedCurves([own, oil, water]: readonly Block[], cautions: Set<string>): Relperm[] {
  const [keyword, oilKeyword] = [own.keyword.word, oil.keyword.word];
  const tables = tablesOf(own, cautions);
  const alongside = (block: Block, notes: Set<string>): Table[] => {
    const others = tablesOf(block, notes);
    if (others.length === tables.length) return others;
    throw lineError(
      block.keyword,
      `${block.keyword.word} and ${keyword} must have as many tables as each other, but they have ${others.length} and ${tables.length}. A lone / repeats a table.`,
    );
  };
  const oilTables = alongside(oil, cautions);
  const waterTables = water && alongside(water, new Set());
  const isThreePhaseGas = PHASES[keyword] === 'gas' && oilKeyword === 'SOF3';
  if (isThreePhaseGas && !water)
    cautions.add(
      `${placeOf(oil.keyword)}: there is no SWFN to give the connate water, so it is taken as 1 less the last So of SOF3.`,
    );
  let rows = 0;
  let mismatch: string | undefined;
  const curves = tables.map(([s, kr], k) => {
    const [so, krow, krog] = oilTables[k];
    rows += s.length + so.length;
    if (rows > LIMITS.fileLines)
      throw limitError(
        own.keyword,
        `the tables have more than ${grouped(LIMITS.fileLines)} rows. Thin them.`,
      );
    let total = 1;
    if (isThreePhaseGas) total = waterTables ? 1 - waterTables[k][0][0] : so[so.length - 1];
    const points: Points = [complement(total, so), reversed(isThreePhaseGas ? krog : krow)];
    const merged = merge([s, kr], points);
    if (isMismatched(merged, points)) {
      const [needed, given] = [complement(total, s), so].map(
        (range) => `${brief(range[0])} to ${brief(range[range.length - 1])}`,
      );
      const problem = `table ${k + 1} of ${oilKeyword} has So from ${given}, but that of ${keyword} implies ${needed}.`;
      if (points[0][0] >= s[s.length - 1] || points[0][so.length - 1] <= s[0])
        throw lineError(oil.keyword, `${problem} Give tables that overlap.`);
      mismatch ??= `${placeOf(oil.keyword)}: ${problem} The range of ${keyword} is used, and oil's curve is constant beyond its rows.`;
    }
    return merged;
  });
  if (mismatch) cautions.add(mismatch);
  return curves;
}
