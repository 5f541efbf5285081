import { evaluate } from '../../assembly/scalar/program';
import { checkedCallback, invalid } from '../core/checks';
import { compile } from '../formula/compile';
import type { Expression } from '../formula/expression';
import { inChunks } from '../kernels/workspace';
import type { Sampler } from './data';

export function formulaSampler(formula: Expression): Sampler {
  const program = compile(formula);
  return {
    valueAt: (x) => evaluate(program, 0, x),
    sample: (points, count, out, workspace) => workspace.run(program, count, [points], [out]),
  };
}

export function callbackSampler(name: string, callback: (x: number) => unknown): Sampler {
  const fill = (values: Float64Array): void => {
    for (let i = 0; i < values.length; i++) {
      const value = callback(values[i]);
      if (typeof value !== 'number') throw invalid(`${name}(${values[i]})`, 'a number', value);
      values[i] = value;
    }
  };
  return {
    valueAt: checkedCallback(name, callback),
    sample: (points, count, out) =>
      inChunks(count, (start, size) => {
        // A copy, because the callback may call the library and so move WASM's memory.
        const values = points.view().slice(start, start + size);
        fill(values);
        out.view().set(values, start);
      }),
  };
}
