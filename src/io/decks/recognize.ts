// Tells a deck from a plain table, whose title or headers may be any word, even a keyword.
import { COLUMNS, TABLE_KEYWORDS } from './keywords';

const KEYWORD = new RegExp(
  `^[ \\t\\ufeff]*(RUNSPEC|PROPS|INCLUDE|${TABLE_KEYWORDS.join('|')})(?=[\\s,]|--|$)`,
  'im',
);
/** A `/` after nothing but numbers, which starts no date, unit or comment. */
const END_OF_RECORD = /^[ \t]*(?:[\d.+][\d.ed+*, \t-]*)?\/(?![\w/*])/im;
const INCLUDE = /^[ \t\ufeff]*INCLUDE\s+(?:'[^'\n]+'|"[^"\n]+"|[^\s'"]+)\s*\/(?:\s|--|$)/im;
/** Longer than the comments at the head of any deck. */
const HEAD = 65_536;

/** Whether a whole row of the keyword comes next. Such a text is a deck even with no `/`: it has been cut short. */
function startsWithRow(keyword: string, text: string): boolean {
  const [row = ''] = text.split(/[\r\n]/).flatMap((line) => line.replace(/--.*/, '').trim() || []);
  const items = row.split(/\s+/);
  return items.length === COLUMNS[keyword]?.length && items.every((item) => /^[\d.][\d.ed+*-]*$/i.test(item));
}

/** Whether a text is an Eclipse deck, or a file for one to include, that could hold saturation tables. */
export function isDeck(text: string): boolean {
  const found = KEYWORD.exec(text.includes('/') ? text : text.slice(0, HEAD));
  if (found === null) return false;
  const rest = text.slice(found.index + found[0].length);
  return (
    startsWithRow(found[1].toUpperCase(), rest.slice(0, HEAD)) ||
    END_OF_RECORD.test(rest) ||
    INCLUDE.test(text.slice(found.index, found.index + HEAD).replace(/('[^'\n]*'|"[^"\n]*")|--.*/g, '$1'))
  );
}
