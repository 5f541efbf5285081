import { Budget } from '../approximation/budget';
import {
  checkChoice,
  checkFields,
  checkMeshSize,
  checkNotNegative,
  checkOptional,
  checkPositive,
  checkProgress,
} from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { MethodName, Warning } from '../core/types';
import { chooseBackend, chooseEngine } from '../kernels/backends';
import type { Engine } from '../kernels/kernels';
import { chooseMethods, METHOD_NAMES, METHODS, serves } from '../methods/registry';
import { METHOD_OPTIONS, type MethodOption, type Settings } from '../plan/method';
import type { Setup } from '../problem/setup';

export interface Choices {
  /** To be tried in turn. */
  readonly methods: readonly MethodName[];
  readonly backend: Engine;
  readonly settings: Settings;
  /** Whether 'auto' was left to choose the method. */
  readonly isAutomatic: boolean;
  readonly onProgress?: (fraction: number) => void;
}

function notTaken(method: MethodName, option: MethodOption, value: unknown, setup: Setup): ShockfrontError {
  const takers = METHOD_NAMES.filter((name) => serves(name, setup) && METHODS[name].options.includes(option));
  const others = takers
    .slice(0, 5)
    .map((name) => `"${name}"`)
    .join(' or ');
  return new ShockfrontError(
    'invalid-input',
    `${option} is ${value}, but the method "${method}" does not take it. Give it ${METHODS[method].options[0]} instead${
      others ? `, or use ${others}` : `: no method that takes ${option} serves this problem`
    }.`,
  );
}

export function readOptions(options: unknown, setup: Setup, warnings: Warning[]): Choices {
  const fields = checkFields('options', options ?? {}, [
    'method',
    ...METHOD_OPTIONS,
    'backend',
    'generateCode',
    'until',
    'onProgress',
  ]);
  const given = {
    n: checkOptional(fields, 'n', checkMeshSize),
    tolerance: checkOptional(fields, 'tolerance', checkPositive),
    cfl: checkOptional(fields, 'cfl', checkPositive),
    timeIndex: checkOptional(fields, 'timeIndex', checkNotNegative),
  };
  const { tolerance, ...rest } = given;
  if (given.n !== undefined && tolerance !== undefined) {
    throw new ShockfrontError(
      'invalid-input',
      `n is ${given.n} and tolerance is ${tolerance}, but each sets the mesh. Give only one.`,
    );
  }
  const settings = {
    ...rest,
    until: checkOptional(fields, 'until', checkNotNegative),
    budget: Budget.of(tolerance),
  };
  const onProgress = checkOptional(fields, 'onProgress', checkProgress);
  const asked = checkChoice('method', fields.method ?? 'auto', ['auto', ...METHOD_NAMES]);
  const methods = chooseMethods(asked, setup, settings);
  const chosen = METHOD_OPTIONS.filter((option) => given[option] !== undefined);
  const refusedBy = (method: MethodName): MethodOption | undefined =>
    chosen.find((option) => !METHODS[method].options.includes(option));
  const refused = refusedBy(methods[0]);
  if (refused) throw notTaken(methods[0], refused, given[refused], setup);
  return {
    methods: methods.filter((method) => refusedBy(method) === undefined),
    settings,
    isAutomatic: asked === 'auto',
    backend: chooseEngine(chooseBackend(fields.backend, warnings), fields.generateCode, warnings),
    onProgress,
  };
}
