// The kernels that run programs, for a TypeScript backend that may generate code. A program is interpreted until it is hot.
import * as at from '../../assembly/scalar/grid';
import { INPUT_COUNT, OUTPUT_COUNT, PORTS } from '../../assembly/scalar/program';
import type { Program } from '../formula/compile';
import { type Counter, HotCode } from './hot-code';
import { compileLoop, type Loop, type Stage } from './js-loop';
import { runBlocks } from './plain-blocks';
import { type Binder, bindEach, marcher, operationsOf } from './plain-march';

/** Looking up a program's shape costs as much as interpreting some hundreds of elements, so a shorter run is not counted. */
const LEAST_COUNT = 256;
/** V8 does not optimise a loop of twice as many, which is then seven times as slow as the interpreter. */
const MOST_INSTRUCTIONS = 600;

/** A loop starts in the ghosts, and lags by at most as many cells again. */
const MARGIN = 2 * at.GHOST_CELLS;

/** `port` numbers the inputs and then the outputs. */
function stageOf(program: Program, port: (k: number) => readonly [array: number, shift: number]): Stage {
  return {
    program,
    inputs: Array.from({ length: program[INPUT_COUNT] }, (_, k) => port(k)),
    outputs: Array.from({ length: program[OUTPUT_COUNT] }, (_, k) => port(PORTS + k)[0]),
  };
}

/** Fields start at multiples of 8, and no scheme looks more than 3 cells away. */
const fieldNear = (offset: number): number => 8 * Math.round(offset / 8);

/** Programs that follow one another on one link, and the closing of its ends if that comes between them. */
interface Chain {
  readonly first: number;
  last: number;
  readonly count: number;
  readonly stages: Stage[];
  readonly fields: number[];
  close?: readonly number[];
}

/** Also gives the fields that something reads from memory. The others need never be stored. */
function chainsOf(grid: Float64Array): [chains: Chain[], stored: Set<number>] {
  const [chains, stored] = [[] as Chain[], new Set<number>()];
  let chain: Chain | undefined;
  for (const [k, operation] of operationsOf(grid).entries()) {
    const [kind, program, field, ...ports] = operation;
    const previous = chain?.stages.at(-1);
    if (
      kind === at.CLOSE_ENDS &&
      chain &&
      previous &&
      !chain.close &&
      chain.fields[previous.outputs[0]] === field
    ) {
      previous.isClosed = true;
      chain.close = operation;
      chain.last = k;
    } else if (kind === at.MAP) {
      // For a map, `field` is the count.
      if (chain?.count !== field) {
        chain = { first: k, last: k, count: field, stages: [], fields: [] };
        chains.push(chain);
      }
      const { fields, stages } = chain;
      const stage = stageOf(grid.subarray(program), (port) => {
        const offset = ports[port] + at.GHOST_CELLS;
        const near = fieldNear(offset);
        if (!fields.includes(near)) {
          fields.push(near);
          if (port < PORTS) stored.add(near);
        }
        return [fields.indexOf(near), offset - near];
      });
      stages.push(stage);
      chain.last = k;
    } else {
      chain = undefined;
      stored.add(field);
    }
  }
  return [chains, stored];
}

type CounterFor = (stages: readonly Stage[], unstored?: readonly boolean[]) => Counter<Loop>;

/** Runs each chain as one loop, in which the fields between its programs stay in registers. */
function bindChains(counterFor: CounterFor): Binder {
  return (grid) => {
    const plain = bindEach(grid);
    const [chains, stored] = chainsOf(grid);
    const bound = [...plain];
    for (const { first, last, count, stages, fields, close } of chains) {
      const counter = counterFor(
        stages,
        fields.map((field) => !stored.has(field)),
      );
      const programs = stages.map(({ program }) => program);
      const arrays = fields.map((field) => grid.subarray(field - MARGIN));
      const [, link = 0, fluxes, weight] = close ?? [];
      const ends = new Float64Array(grid[link + at.IS_PERIODIC] ? 3 : 4);
      ends.set([MARGIN, MARGIN + grid[link + at.CELLS]]);
      bound.fill(() => {}, first, last + 1)[first] = () => {
        const loop = counter(count);
        if (!loop) for (let k = first; k <= last; k++) plain[k]();
        else {
          for (let k = 2; k < ends.length; k++) ends[k] = grid[link + at.END_FLUX + k - 2];
          loop(programs, arrays, MARGIN - at.GHOST_CELLS, MARGIN + count, ends);
          if (!close) return;
          grid[fluxes] = ends[2];
          at.closeEnds(grid, link, fluxes, weight);
        }
      };
    }
    return bound;
  };
}

/** `onRun` is called whenever generated code runs. */
export function generatingKernels(onRun: () => void): {
  runBlocks: typeof runBlocks;
  marchGrid: ReturnType<typeof marcher>;
} {
  const loops = new HotCode<Loop>(MOST_INSTRUCTIONS);
  const counterFor: CounterFor = (stages, unstored) => {
    loops.trim();
    const counter = loops.counter(
      stages.map(({ program }) => program),
      () => compileLoop(stages, unstored),
      JSON.stringify([unstored, stages.map(({ inputs, outputs, isClosed }) => [inputs, outputs, isClosed])]),
    );
    return (count) => {
      const loop = counter(count);
      if (loop) onRun();
      return loop;
    };
  };
  const counters = new WeakMap<Program, Counter<Loop>>();
  return {
    marchGrid: marcher(bindChains(counterFor)),
    runBlocks: (program, scratch, count, ...ports) => {
      if (count >= LEAST_COUNT && !counters.has(program))
        counters.set(program, counterFor([stageOf(program, (k) => [k, 0])]));
      const loop = counters.get(program)?.(count);
      if (loop) loop([program], ports, 0, count);
      else runBlocks(program, scratch, count, ...ports);
    },
  };
}
