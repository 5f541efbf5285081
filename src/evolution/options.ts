import {
  checkChoice,
  checkCount,
  checkFields,
  checkNotNegative,
  checkOptional,
  checkPositive,
  checkProgress,
} from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { BackendName, MethodName, Warning } from '../core/types';
import { chooseBackend } from '../kernels/backends';
import type { Settings } from '../methods/method';
import { chooseMethod, METHOD_NAMES, METHODS, type Selection } from '../methods/registry';
import type { Setup } from '../problem/read-problem';

const SETTINGS = ['n', 'tolerance', 'timeIndex', 'cfl'] as const;

export interface Choices extends Selection {
  readonly backend: BackendName;
  readonly settings: Settings;
  readonly onProgress?: (fraction: number) => void;
}

function checkTaken(method: MethodName, option: keyof Settings, value: unknown): void {
  if (value === undefined || METHODS[method].options.includes(option)) return;
  const takers = METHOD_NAMES.filter((name) => METHODS[name].options.includes(option));
  throw new ShockfrontError(
    'invalid-input',
    `${option} is ${value}, but the method "${method}" does not take it. Give it ${METHODS[method].options[0]} instead, or use ${takers
      .slice(0, 5)
      .map((name) => `"${name}"`)
      .join(' or ')}.`,
  );
}

export function readOptions(options: unknown, setup: Setup, warnings: Warning[]): Choices {
  const fields = checkFields('options', options ?? {}, [
    'method',
    ...SETTINGS,
    'backend',
    'until',
    'onProgress',
  ]);
  const given = {
    n: checkOptional(fields, 'n', checkCount),
    tolerance: checkOptional(fields, 'tolerance', checkPositive),
    cfl: checkOptional(fields, 'cfl', checkPositive),
    timeIndex: checkOptional(fields, 'timeIndex', checkNotNegative),
  };
  if (given.n !== undefined && given.tolerance !== undefined) {
    throw new ShockfrontError(
      'invalid-input',
      `n is ${given.n} and tolerance is ${given.tolerance}, but each sets the mesh. Give only one.`,
    );
  }
  const until = checkOptional(fields, 'until', checkNotNegative);
  const onProgress = checkOptional(fields, 'onProgress', checkProgress);
  const selection = chooseMethod(
    checkChoice('method', fields.method ?? 'auto', ['auto', ...METHOD_NAMES]),
    setup,
    given,
  );
  for (const option of SETTINGS) checkTaken(selection.method, option, given[option]);
  return {
    ...selection,
    settings: { ...given, until },
    backend: chooseBackend(fields.backend, warnings),
    onProgress,
  };
}
