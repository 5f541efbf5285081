// Totals and notes under a table.
import { describe, lettered } from '../../core/text';
import type { Warning } from '../../core/types';
import { isPlaceholder, looksNumeric } from '../numerals';
import type { Row } from '../rows';
import { fileError } from '../text';
import { isValue } from './clock';

const TOTAL =
  /^(?:(?:grand|sub)[ -]?)?(?:total[es]?|sums?|summe|gesamt|insgesamt|somme|suma|totaal|Σ|∑)(?![\w\xc0-\u024f])/iu;
/** The word alone. With more after it, as in "total closure", it may be a note on a row of data. */
const BARE_TOTAL = new RegExp(`${TOTAL.source}[\\s.:]*$`, 'iu');
const STATISTIC =
  /^(?:mean|average|avg|median|min|minimum|max|maximum|count|std|stdev|mittel|mittelwert|moyenne)[.:]?$/i;

const labelIn = ({ cells }: Row, pattern: RegExp): string | undefined =>
  cells.find((cell) => pattern.test(cell));

/** The rows of data, and a warning for the rows under them that are not. */
export function withoutFoot(
  name: string,
  body: readonly Row[],
  width: number,
): { rows: Row[]; warnings: Warning[] } {
  const valuesIn = ({ cells }: Row): number => cells.filter(isValue).length;
  const isNote = ({ cells }: Row): boolean =>
    width > 1 &&
    lettered(/[A-Za-z]{3}/u, cells[0]).test(cells[0]) &&
    !looksNumeric(cells[0]) &&
    !isPlaceholder(cells[0]) &&
    !cells.some(isValue);
  let end = body.length;
  while (
    end > 1 &&
    (isNote(body[end - 1]) || labelIn(body[end - 1], TOTAL) || labelIn(body[end - 1], STATISTIC))
  )
    end--;
  // Where the first row has such a word too, it is a label like any other.
  if (labelIn(body[0], TOTAL) || labelIn(body[0], STATISTIC))
    while (end < body.length && !isNote(body[end])) end++;
  const [rows, foot] = [body.slice(0, end), body.slice(end)];

  // A row that could be data is only left out if it says just "Total", and no data follows.
  const full = valuesIn(rows[0]);
  const isCategory = foot.length > 0 && rows.some((each) => labelIn(each, STATISTIC));
  const doubtful =
    foot.find((row) => valuesIn(row) >= full && !labelIn(row, BARE_TOTAL) && !isCategory) ??
    (labelIn(rows[0], TOTAL) ? undefined : rows.find((row) => labelIn(row, BARE_TOTAL)));
  if (doubtful)
    throw fileError(
      name,
      `${describe(labelIn(doubtful, TOTAL) ?? labelIn(doubtful, STATISTIC))} may label a row of data, or sum up other rows. Remove the row, or change its label.`,
      doubtful.line,
    );
  const data = foot.findLastIndex((row) => valuesIn(row) >= full && !labelIn(row, BARE_TOTAL));
  const left = foot.splice(data + 1);
  const warnings = left.slice(0, 1).map(({ line, cells }) => {
    const subject =
      left.length > 1
        ? `and the ${left.length - 1} below it are totals or notes, and are`
        : 'is a total or a note, and is';
    return {
      code: 'row-left-out',
      message: `${name}, line ${line}: ${describe(cells.filter(Boolean).join(' '))} ${subject} not read.`,
    };
  });
  return { rows: rows.concat(foot), warnings };
}
