import { decodeText, fileError } from './text';

export function readJson(name: string, content: string | Uint8Array, hasLines: boolean = true): unknown {
  const text = decodeText(name, content);
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = (error as Error).message;
    const position = /position (\d+)/.exec(reason)?.[1];
    const line =
      position === undefined || !hasLines ? undefined : text.slice(0, Number(position)).split('\n').length;
    throw fileError(
      name,
      `this is not valid JSON (${reason.replace(/\s+/g, ' ')}). JSON has no comments and no trailing commas.`,
      line,
    );
  }
}
