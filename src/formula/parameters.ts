import { checkFinite, invalid, isRecord } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { describe, nearest } from '../core/text';
import { CONSTANTS, FUNCTIONS } from './functions';
import { VARIABLES } from './scope';

/** A problem's named numbers. It notes which are used, since an unused one is nearly always a slip. */
export class Parameters {
  private readonly values: Map<string, number> = new Map();
  private readonly asked: Set<string> = new Set();

  constructor(given: unknown = {}) {
    if (!isRecord(given)) throw invalid('parameters', 'an object of named numbers', given);
    for (const [name, value] of Object.entries(given)) {
      if (VARIABLES.includes(name) || CONSTANTS.has(name) || FUNCTIONS.has(name)) {
        throw new ShockfrontError(
          'invalid-input',
          `parameters has "${name}", which formulas already use. Choose another name.`,
        );
      }
      this.values.set(name, checkFinite(`parameters.${name}`, value));
    }
  }

  get names(): string[] {
    return [...this.values.keys()];
  }

  use(name: string): number | undefined {
    this.asked.add(name);
    return this.values.get(name);
  }

  checkAllUsed(): void {
    const unused = this.names.find((name) => !this.asked.has(name));
    if (unused === undefined) return;
    const near = nearest(
      unused,
      [...this.asked].filter((name) => !this.values.has(name) && !CONSTANTS.has(name)),
    );
    const remedy = near ? `Did you mean "${near}"?` : 'Use it in a formula, or remove it.';
    throw new ShockfrontError(
      'invalid-input',
      `parameters has ${describe(unused)}, which nothing uses. ${remedy}`,
    );
  }
}
