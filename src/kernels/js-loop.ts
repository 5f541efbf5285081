// Writes programs as the text of one JS loop, as fuse.ts writes them as WASM. The text is made of opcodes and whole numbers
// alone. Constants are read from the programs, so one loop serves all of one shape. The operations are the interpreter's,
// so the bits are too.
import { applyOperation, Op } from '../../assembly/scalar/operations';
import { CONSTANT_COUNT, evaluateTable, PORTS, REGISTERS } from '../../assembly/scalar/program';
import type { Program } from '../formula/compile';
import { instructionsOf } from './instructions';

/** One program of a loop. It may read what an earlier one wrote, also at a neighbouring element. */
export interface Stage {
  readonly program: Program;
  readonly inputs: readonly (readonly [array: number, shift: number])[];
  readonly outputs: readonly number[];
  /** Whether its first output is a link's fluxes, of which those at the two ends are given. */
  isClosed?: boolean;
}

/**
 * Reads the elements from `from` up to `to`. A stage that looks ahead runs that many elements behind. `ends` has the index of
 * the first face and of the last, and then the flux at each, or nothing in a period. The first face's flux is left in its place.
 */
export type Loop = (
  programs: readonly Program[],
  arrays: readonly Float64Array[],
  from: number,
  to: number,
  ends?: Float64Array,
) => void;

/** A, B and C are the operands, and T and U whether the first two are not 0. The others are Math's functions of their names. */
const FORMS: Partial<Record<number, string>> = {
  [Op.Copy]: 'A',
  [Op.Add]: 'A+B',
  [Op.Subtract]: 'A-B',
  [Op.Multiply]: 'A*B',
  [Op.Divide]: 'A/B',
  [Op.MultiplyAdd]: 'A*B+C',
  [Op.Scale]: 'T&&U?A*B:0',
  [Op.Negate]: '-A',
  [Op.AtMost]: 'B<A?B:A',
  [Op.AtLeast]: 'B>A?B:A',
  [Op.Less]: 'A<B',
  [Op.LessOrEqual]: 'A<=B',
  [Op.Equal]: 'A===B',
  [Op.Select]: 'T?B:C',
  [Op.Power]: 'Math.pow(A,B)',
  [Op.Erf]: `apply(${Op.Erf},A)`,
};

/** An engine checks every array again on each turn, so a loop takes as many elements as give a turn this many lines. Tuned. */
const [TURN, MOST_UNROLLED] = [128, 8];

/** The text of a value. A truth has that of a boolean too. */
interface Value {
  readonly number: string;
  readonly mask?: string;
}

/** An array's newest values: the names for element i − lag, and for those before it. */
interface Stream {
  readonly lag: number;
  readonly names: string[];
  readonly isWritten?: boolean;
}

/** The body of a `Loop`. Until the end, an index is written as @ and its lag. */
function loopText(stages: readonly Stage[], unstored: readonly boolean[]): string {
  const [opening, lines, streams]: [string[], string[], Stream[]] = [[], [], []];
  let closing = '';
  const newest = new Map<number, Stream>();
  const keep = (code: string): string => `v${lines.push(`const v${lines.length + 1}=${code}`)}`;
  const hold = (code: string): string => `h${opening.push(`let h${opening.length + 1}=${code}`)}`;
  const viewOf = (array: number): string => {
    const line = `const a${array}=arrays[${array}]`;
    if (!opening.includes(line)) opening.push(line);
    return `a${array}`;
  };
  const open = (array: number, stream: Stream): Stream => {
    newest.set(array, stream);
    streams.push(stream);
    return stream;
  };

  for (const [s, { program, inputs, outputs, isClosed }] of stages.entries()) {
    const read = inputs.map(
      ([array]) => newest.get(array) ?? open(array, { lag: 0, names: [keep(`${viewOf(array)}[@0]`)] }),
    );
    const lag = Math.max(0, ...read.map((stream, k) => stream.lag + inputs[k][1]));
    const values = read.map(({ names, lag: own }, k): Value => {
      const age = lag - own - inputs[k][1];
      // Any value would do at the start. A fraction tells the engine the type.
      while (names.length <= age) names.push(hold('.5'));
      return { number: names[age] };
    });
    const code = hold(`programs[${s}]`);
    for (let k = 2 * PORTS; k < 2 * PORTS + program[CONSTANT_COUNT]; k++)
      values[k] = { number: hold(`+${code}[${REGISTERS + k}]`) };

    for (const { at, op, target, sources, isTruth } of instructionsOf(program)) {
      const operands = sources.map((register) => values[register]);
      const form =
        op === Op.Table
          ? `table(${code},${hold(`${code}[${at + 3}]|0`)},A)`
          : isTruth && op === Op.Multiply
            ? 'T&&U'
            : (FORMS[op] ?? `Math.${Op[op].toLowerCase()}(${operands[1] ? 'A,B' : 'A'})`);
      const name = keep(
        form.replace(/[ABCTU]/g, (letter) => {
          const { number, mask = `${number}!==0` } = operands['ABCTU'.indexOf(letter) % 3];
          return letter < 'T' ? number : mask;
        }),
      );
      values[target] = isTruth ? { number: `(${name}?1:0)`, mask: name } : { number: name };
    }

    const results = outputs.map((_, k) => values[PORTS + k].number);
    if (isClosed) {
      opening.push(`stop=ends[0]+${lag}|0`);
      closing = `if(i===stop){const end=i-${lag}>ends[0]?3:2;if(ends.length>3)flux=ends[end];if(end<3)ends[2]=flux;stop=end<3?ends[1]+${lag}|0:to}`;
      lines.push(`let flux=${results[0]};${closing}`);
      results[0] = 'flux';
    }
    for (const [k, array] of outputs.entries()) open(array, { lag, names: [results[k]], isWritten: true });
  }

  for (const [array, { lag, names, isWritten }] of newest)
    if (isWritten && !unstored[array]) lines.push(`${viewOf(array)}[@${lag}]=${names[0]}`);
  for (const { names } of streams)
    for (let age = names.length - 1; age > 0; age--) lines.push(`${names[age]}=${names[age - 1]}`);
  const count = Math.min(Math.ceil(TURN / lines.length), MOST_UNROLLED);
  const element = (k: number): string =>
    `{${lines.join(';').replace(/@(\d)/g, (_, lag) => `i+${k - lag}|0`)}}`;
  // The inner loop stops short of the link's next end, and so need not look for it.
  const turn = Array.from({ length: count }, (_, k) => element(k).replace(closing, '')).join('');
  return `let i=from|0,stop=to|=0;${opening.join(';')};for(;i<to;i++){for(;i<(stop-${count}|0);i=i+${count}|0){${turn}}${element(0)}}`;
}

/** The only place that reaches `Function`. It throws where the host forbids that. The arrays that are `unstored` are never written. */
export function compileLoop(stages: readonly Stage[], unstored: readonly boolean[] = []): Loop {
  const text = `return(programs,arrays,from,to,ends)=>{${loopText(stages, unstored)}}`;
  return new Function('table', 'apply', text)(evaluateTable, applyOperation);
}
