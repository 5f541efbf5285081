// A workbook keeps dates and times as numbers of days. Only a cell's format tells them from other numbers.

export type CellFormat = 'number' | 'date' | 'date-time' | 'clock' | 'duration';

/** The first and last ids of the built-in formats that are not plain numbers (ECMA-376, part 1, 18.8.30). */
const BUILT_IN: readonly (readonly [number, number, CellFormat])[] = [
  [14, 17, 'date'],
  [18, 21, 'clock'],
  [22, 22, 'date-time'],
  [27, 31, 'date'],
  [32, 35, 'clock'],
  [36, 36, 'date'],
  [45, 45, 'clock'],
  [46, 46, 'duration'],
  [47, 47, 'clock'],
  [50, 58, 'date'],
  [71, 74, 'date'],
  [75, 76, 'clock'],
  [77, 77, 'date-time'],
  [78, 78, 'clock'],
  [79, 79, 'duration'],
  [80, 80, 'clock'],
  [81, 81, 'date'],
];
/** Excel's own limit on a format's code. */
const LONGEST_CODE = 255;

export function formatOf(id: number, code: string | undefined): CellFormat {
  if (code === undefined) return BUILT_IN.find(([first, last]) => first <= id && id <= last)?.[2] ?? 'number';
  // Quoted and escaped characters are shown as they are, and those after _ or * only fill space.
  const bare = code
    .slice(0, LONGEST_CODE)
    .replace(/"[^"]*"|[\\_*]./g, '')
    .toLowerCase();
  if (/\[(?:h+|m+|s+)\]/.test(bare)) return 'duration';
  const letters = bare.replace(/\[[^\]]*\]|general|am\/pm|s\.0+/g, (part) => (part[0] === 's' ? 's' : ''));
  // Beside places for digits, a letter is a unit that was left unquoted.
  if (/[0#?]/.test(letters.split(';')[0]) || bare.includes('general')) return 'number';
  const hasClock = /[hs]/.test(letters);
  if (/[yd]|mmm/.test(letters)) return hasClock ? 'date-time' : 'date';
  if (hasClock) return 'clock';
  return letters.includes('m') ? 'date' : 'number';
}

const DAY = 86_400_000;
/** The day after 31 December 9999, in the 1900 system. */
const LAST_DAY = 2_958_466;
/** The 1904 system counts from this day of the 1900 system, and JavaScript from the other. */
const [DAY_1904, DAY_1970] = [1462, 25_569];
/** A clock that shows no date, and has run for under a year, counts hours from its start and is no day of 1900. */
const MOST_CLOCK_DAYS = 366;

function hoursText(milliseconds: number, digits: number): string {
  const size = Math.abs(milliseconds);
  const hours = String(Math.floor(size / 3_600_000)).padStart(digits, '0');
  const rest = new Date(size % 3_600_000).toISOString().slice(13, size % 1000 === 0 ? 19 : 23);
  return `${milliseconds < 0 ? '-' : ''}${hours}${rest}`;
}

/** A cell's number as text. Times are rounded to the millisecond, which is the finest that a spreadsheet shows. */
export function cellText(value: number, format: CellFormat, is1904: boolean): string {
  if (format === 'number' || Math.abs(value) >= LAST_DAY - (is1904 ? DAY_1904 : 0)) return String(value);
  const milliseconds = Math.round(value * DAY);
  if (format === 'duration') return hoursText(milliseconds, 1);
  // Day 0 of the 1900 system is no date.
  const hasNoDate =
    format === 'clock' ? value < MOST_CLOCK_DAYS : !is1904 && value >= 0 && milliseconds < DAY;
  if (hasNoDate) return hoursText(milliseconds, 2);
  const day = Math.floor(milliseconds / DAY);
  // The 1900 system has a 29 February 1900, as day 60, so the days before it are off by one.
  const shift = is1904 ? DAY_1904 : Number(day > 0 && day < 60);
  const date =
    !is1904 && day === 60
      ? '1900-02-29'
      : new Date((day + shift - DAY_1970) * DAY).toISOString().split('T')[0];
  const clock = milliseconds - day * DAY;
  return format === 'date' && clock === 0 ? date : `${date}T${hoursText(clock, 2)}`;
}
