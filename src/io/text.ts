import { invalid } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { grouped } from '../core/text';
import { refuseBinary, refuseForeign } from './signatures';

export function fileError(name: string, problem: string, line?: number): ShockfrontError {
  return new ShockfrontError(
    'invalid-file',
    `${name}${line === undefined ? '' : `, line ${line}`}: ${problem}`,
  );
}

export function checkFileSize(name: string, bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new ShockfrontError(
    'limit-exceeded',
    `${name} has ${grouped(bytes)} bytes, and the limit is ${grouped(LIMITS.fileBytes)}. Thin the data, or pass it as arrays.`,
  );
}

/** UTF-16 shows by its byte-order mark, or by the zero beside each ASCII character. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? 'utf-16be' : 'utf-8';
}

/** Bytes that are not UTF-8 are taken for Windows-1252, in which Excel saves a CSV. */
function decoded(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' && bytes[0] !== 0xef }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** A file's text, with no byte-order mark and with \n ending every line. */
export function decodeText(name: string, content: string | Uint8Array): string {
  if (typeof content !== 'string' && !(content instanceof Uint8Array))
    throw invalid('content', 'a string or a Uint8Array', content);
  checkFileSize(name, content.length);
  if (typeof content !== 'string') refuseForeign(name, content);
  const text = typeof content === 'string' ? content : decoded(content);
  refuseBinary(name, text);
  // Ctrl-Z ends a file from DOS.
  return text
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, (ending) => (ending.endsWith('\n') ? '\n' : '\n'.repeat(ending.length)))
    .replaceAll('\x1a', '');
}

const SEPARATORS = Array.from({ length: 128 }, (_, code) => ' \t\n,;|'.includes(String.fromCharCode(code)));

/** Counts before it splits, since an engine that runs out of memory cannot be caught. */
export function linesIn(name: string, text: string): string[] {
  let [lines, cells] = [0, 0];
  for (let k = 0; text.length > LIMITS.fileLines && k < text.length; k++) {
    const code = text.charCodeAt(k);
    if (code === 10) lines++;
    if (code < 128 && SEPARATORS[code] && !(code === 32 && (k === 0 || SEPARATORS[text.charCodeAt(k - 1)])))
      cells++;
    if (lines > LIMITS.fileLines || cells > LIMITS.size)
      throw new ShockfrontError(
        'limit-exceeded',
        `${name} has more than ${lines > LIMITS.fileLines ? `${grouped(LIMITS.fileLines)} lines` : `${grouped(LIMITS.size)} cells`}. Thin the data, or pass it as arrays.`,
      );
  }
  return text.split('\n');
}
