// Tells a deck from a plain table, whose title or headers may be any word, even a keyword.
import { COLUMNS, TABLE_KEYWORDS } from './keywords';

const lineStart = (keywords: readonly string[]): RegExp =>
  new RegExp(`^[ \\t,\\ufeff]*(${keywords.join('|')})(?=[\\s,]|--|$)`, 'im');
const KEYWORD = lineStart(['RUNSPEC', 'PROPS', 'INCLUDE', ...TABLE_KEYWORDS]);
const TABLE = lineStart(Object.keys(COLUMNS));
/** A `/` after nothing but numbers, which starts no date, unit or comment. */
const END_OF_RECORD = /^[ \t]*(?:[\d.+][\d.ed+*, \t-]*)?\/(?![\w/*])/im;
const INCLUDE = /^[ \t\ufeff]*INCLUDE\s+(?:'[^'\n]+'|"[^"\n]+"|[^\s'"]+)\s*\/(?:\s|--|$)/im;
/** Longer than the comments at the head of any deck. */
const HEAD = 65_536;

/** Whether a whole row follows the first table keyword. Such a text is a deck even with no `/`: it has been cut short. */
function hasRow(text: string): boolean {
  const found = TABLE.exec(text);
  if (found === null) return false;
  const lines = text.slice(found.index + found[0].length).split(/[\r\n]/);
  const [row = ''] = lines.flatMap((line) => line.replace(/--.*/, '').trim() || []);
  const items = row.split(/\s+/);
  return (
    items.length === COLUMNS[found[1].toUpperCase()].length &&
    items.every((item) => /^[\d.][\d.ed+*-]*$/i.test(item))
  );
}

/** Whether a text is an Eclipse deck, or a file for one to include, that could hold saturation tables. */
export function isDeck(text: string): boolean {
  const found = KEYWORD.exec(text.includes('/') ? text : text.slice(0, HEAD));
  if (found === null) return false;
  const head = text.slice(found.index, found.index + HEAD);
  return (
    hasRow(head) ||
    INCLUDE.test(head.replace(/('[^'\n]*'|"[^"\n]*")|--.*/g, '$1')) ||
    END_OF_RECORD.test(text.slice(found.index + found[0].length))
  );
}
