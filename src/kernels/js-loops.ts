// Decides which loops are worth compiling to JS. This is the only place that reaches `Function`.
import { applyOperation } from '../../assembly/scalar/operations';
import { evaluateTable, INSTRUCTION_SIZE } from '../../assembly/scalar/program';
import { codeOf, MOST_INSTRUCTIONS, MOST_SHAPES, WORTH_COMPILING } from './instructions';
import { type Loop, loopText, type Stage } from './js-loop';

/** To be told of each `count` elements that a loop is about to run on. It gives the loop once that is compiled. */
export type Compiler = (count: number) => Loop | undefined;

/** Throws where the host forbids it. */
export function compileLoop(text: string): Loop {
  return new Function('table', 'apply', `return(programs,arrays,from,to,ends)=>{${text}}`)(
    evaluateTable,
    applyOperation,
  );
}

export class JsLoops {
  /** How many times a compiled loop has been handed out. */
  runs: number = 0;
  private readonly shapes: Map<string, { elements: number; loop?: Loop }> = new Map();

  compiler(stages: readonly Stage[], stored: (array: number) => boolean = () => true): Compiler {
    const size = stages.reduce((sum, { program }) => sum + codeOf(program).length, 0);
    if (size > INSTRUCTION_SIZE * MOST_INSTRUCTIONS) return () => undefined;
    if (this.shapes.size > MOST_SHAPES) this.shapes.clear();
    const text = loopText(stages, stored);
    const shape = this.shapes.get(text) ?? { elements: 0 };
    this.shapes.set(text, shape);
    return (count) => {
      shape.elements += count;
      if (shape.elements < WORTH_COMPILING) return undefined;
      shape.loop ??= compileLoop(text);
      this.runs++;
      return shape.loop;
    };
  }
}
