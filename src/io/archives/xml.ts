// Walks the XML of a workbook's parts.
/// <reference path="./saxen.d.ts" />
import { Parser } from 'saxen';
import { encodingOf } from '../text';
import { damaged } from './gathering';

/** Values are as written: pass any that may hold an entity through `unescaped`. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** Tags come without their prefixes, which differ from one program to the next. */
export interface Visitor {
  open(tag: string, attributes: () => Attributes): void;
  close?(tag: string): void;
  text?(text: string): void;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** A workbook nests about ten deep. The parser keeps every open tag. */
const MOST_DEPTH = 200;

/** saxen's own decoder cuts a character's code to 16 bits. */
export function unescaped(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]{1,5}|\d{1,6}));/g, (_, word, code) =>
    word ? ENTITIES[word] : String.fromCodePoint(Number(`0${code}`)),
  );
}

export function walkXml(name: string, path: string, bytes: Uint8Array, visitor: Visitor): void {
  const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
  const refuse = ({ message }: Error): never => {
    throw damaged(name, `${path} is not sound XML (${message})`);
  };
  let depth = 0;
  const parser = new Parser();
  parser.on('error', refuse);
  parser.on('warn', refuse);
  parser.on('openTag', (tag, attributes) => {
    if (++depth > MOST_DEPTH) refuse(new Error('nested too deeply'));
    visitor.open(local(tag), attributes);
  });
  parser.on('closeTag', (tag) => {
    depth--;
    visitor.close?.(local(tag));
  });
  parser.on('text', (text) => visitor.text?.(unescaped(text)));
  parser.on('cdata', (text) => visitor.text?.(text));
  parser.parse(new TextDecoder(encodingOf(bytes)).decode(bytes));
}
