import { checkChoice, checkCount, checkFields, checkNotNegative, invalid } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { BackendName, MethodName, Warning } from '../core/types';
import { chooseBackend } from '../kernels/backends';
import type { Settings } from '../methods/method';
import { chooseMethod, METHODS } from '../methods/registry';
import type { Setup } from '../problem/read-problem';

const DEFAULT_N = 100_000;
const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

export interface Choices {
  readonly method: MethodName;
  readonly backend: BackendName;
  readonly settings: Settings;
  readonly onProgress?: (fraction: number) => void;
}

export function readOptions(options: unknown, setup: Setup, warnings: Warning[]): Choices {
  const fields = checkFields('options', options ?? {}, ['method', 'n', 'backend', 'timeIndex', 'onProgress']);
  const { n, timeIndex, onProgress } = fields;
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw invalid('onProgress', 'a function', onProgress);
  const asked = checkChoice('method', fields.method ?? 'auto', ['auto', ...METHOD_NAMES]);
  const method = asked === 'auto' ? chooseMethod(setup) : asked;
  if (timeIndex !== undefined && !METHODS[method].takes.includes('timeIndex')) {
    throw new ShockfrontError(
      'invalid-input',
      `timeIndex is an option of "s-sum" alone, and the method is "${asked}". Set method: "s-sum", or leave it out.`,
    );
  }
  return {
    method,
    settings: {
      n: n === undefined ? DEFAULT_N : checkCount('n', n),
      timeIndex: timeIndex === undefined ? undefined : checkNotNegative('timeIndex', timeIndex),
    },
    backend: chooseBackend(
      checkChoice('backend', fields.backend ?? 'auto', ['auto', 'wasm', 'ts']),
      warnings,
    ),
    onProgress: onProgress as Choices['onProgress'],
  };
}
