import { evaluate } from '../../assembly/scalar/program';
import { checkedCallback, invalid } from '../core/checks';
import type { Interval } from '../core/types';
import { branchSignature } from '../formula/branches';
import { compile } from '../formula/compile';
import { differentiate } from '../formula/differentiate';
import type { Expression } from '../formula/expression';
import { inChunks } from '../kernels/workspace';
import { leftLimit } from '../solution/pieces';
import { valueQuery } from '../solution/sample';
import { findBreaks } from './breaks';
import type { FunctionData, ProfileData, Sampler } from './data';

export function formulaSampler(formula: Expression): Sampler {
  const program = compile(formula);
  return {
    valueAt: (x) => evaluate(program, 0, x),
    sample: (points, count, out, workspace) => workspace.run(program, count, [points], [out]),
  };
}

function callbackSampler(name: string, callback: (x: number) => unknown): Sampler {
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

export function formulaData(formula: Expression, domain: Interval): FunctionData {
  const profile = { domain, ...formulaSampler(formula) };
  const signature = branchSignature(formula);
  let slope: Sampler | undefined;
  return {
    kind: 'function',
    ...profile,
    breaks: (cells, workspace) =>
      signature ? findBreaks(profile, formulaSampler(signature), cells, workspace) : [],
    slope: (x) => {
      slope ??= formulaSampler(differentiate(formula));
      return slope.valueAt(x);
    },
  };
}

export function callbackData(name: string, callback: (x: number) => unknown, domain: Interval): FunctionData {
  const profile = { domain, ...callbackSampler(name, callback) };
  return {
    kind: 'function',
    ...profile,
    breaks: (cells, workspace) => findBreaks(profile, undefined, cells, workspace),
  };
}

export function samplerOf(data: ProfileData): Sampler {
  if (data.kind === 'function') return data;
  return {
    valueAt: (x) => leftLimit(data.pieces, x),
    sample: (points, count, out, workspace) =>
      workspace.scoped(() => {
        const query = valueQuery(data.pieces, workspace);
        inChunks(count, (start, size) => query(points.from(start), size, out.from(start)));
      }),
  };
}
