// The time that a solver states above its table, as in "# data at time=2.0e+00".
import { lettered } from '../../core/text';
import { isNumeral, parseNumeral } from '../numerals';

const STATEMENT =
  /(?<![A-Za-z\d_\\-])(?:t|[Tt]ime|TIME|SOLUTIONTIME)\s*[=:]\s*(\d+(?:[.,]\d+|\.)?|\.\d+)([eEdD][+-]?\d+)?/gu;
/** Any other word before it makes it another time: "CPU time", "start time", "delta t". */
const LEAD = /(?:^|[^A-Za-z\s]|\b(?:at|for|solution|simulation|physical|current|output))\s*$/iu;
/** "Initial condition at t = 0" describes the problem, and not the table. */
const OF_DATA = /\b(?:initial|start\w*)(?: [A-Za-z]+){0,2}\s*$/iu;
/** A clock, a date, a fraction, a product or a unit other than the second: the number alone is not the time. */
const TAIL =
  /^(?:[:.-]\d|[A-Za-z\d]{2}|\s*[/*^π]|\s*[([]?(?:pi|[mnuµ]s|min(?:ute)?s?|h|hrs?|hours?|d|days?|y|yrs?|years?)\b(?!\s*[=:]))/iu;
/** With fewer digits, as in "t = 0.3", a time is taken to be exact and not rounded. */
const ROUNDED_DIGITS = 3;
/** A title is short, and the patterns above are slow on a long line. */
const LONGEST_LINE = 500;

/** It is `wanted` itself if the header has that time, rounded. Undefined if the header has none, or several. */
export function headerTime(lines: readonly string[], wanted: number | undefined): number | undefined {
  const times = lines.flatMap((whole) => {
    const line = whole.slice(0, LONGEST_LINE);
    return [...line.matchAll(lettered(STATEMENT, line))].flatMap(
      ({ 0: all, 1: written, 2: exponent = '', index }) => {
        if (
          !lettered(LEAD, line).test(line.slice(0, index)) ||
          lettered(OF_DATA, line).test(line.slice(0, index)) ||
          lettered(TAIL, line).test(line.slice(index + all.length))
        )
          return [];
        const mantissa = written.replace(',', '.');
        const time = parseNumeral(mantissa + exponent, '.');
        const digits = mantissa.replace('.', '').replace(/^0+/, '');
        const rounding = digits.length < ROUNDED_DIGITS ? 0 : (0.5 * time) / Number(digits);
        return wanted !== undefined && Math.abs(time - wanted) <= rounding ? wanted : time;
      },
    );
  });
  if (wanted !== undefined && times.includes(wanted)) return wanted;
  return wanted !== undefined || times.every((time) => time === times[0]) ? times[0] : undefined;
}

/** Whether a line states a time and holds no row of numbers, as "t = 0.5" or Tecplot's line for a zone. */
export function statesTime(line: string): boolean {
  if (!/[teE]\s*[=:]/.test(line) || line.length > LONGEST_LINE || headerTime([line], undefined) === undefined)
    return false;
  return !line
    .replace(/[=:]\s*[^\s,;]+/g, '')
    .split(/[\s,;|]+/)
    .some(isNumeral);
}
