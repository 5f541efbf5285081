// All that the command says passes through here, so that no text from a file, a name or a formula can steer the terminal.

/** Control characters but for the line feed, and the marks that reorder or break a line. */
const CONTROLS = /[^\n -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g;
/** A line of a formula, and the caret beneath it. */
const POINTER = /(?<=\n)([^\n]*)\n( +)(?=\^+(?:\n|$))/g;

/** Writes control characters as JSON does, so a line of JSON keeps its meaning. Line feeds stay. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** For a name or a cell, in which a line feed is foreign too. */
export function oneLine(text: string): string {
  return printable(text).replaceAll('\n', '\\u000a');
}

let isGuarded = false;

function write(text: string): void {
  // If standard error is closed or full, the work goes on and the exit status still tells how it went.
  if (!isGuarded) process.stderr.on('error', () => {});
  isGuarded = true;
  process.stderr.write(text);
}

const CLEAR_LINE = '\x1b[K';
let hasStatus = false;

/** Shows a line on standard error until the next one, or a message, takes its place. */
export function showStatus(text: string): void {
  if (hasStatus || text) write(`${CLEAR_LINE}${text && `${oneLine(text)}\r`}`);
  hasStatus = text !== '';
}

export function printError(text: string): void {
  showStatus('');
  // A message may have lines of its own, but a line feed in an argument, such as a file's name, is not one of them.
  const named = process.argv
    .filter((argument) => argument.includes('\n'))
    .reduce((all, argument) => all.replaceAll(argument, () => oneLine(argument)), text);
  const aligned = named.replace(
    POINTER,
    (_, line, indent) =>
      `${line}\n${' '.repeat(printable(line.slice(0, indent.length).padEnd(indent.length)).length)}`,
  );
  write(printable(aligned));
}

/** Prints a message or a warning in the command's name. */
export function say(message: string): void {
  printError(`shockfront: ${message}\n`);
}
