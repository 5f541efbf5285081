import { checkFinite, invalid, isRecord } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { describe, nearest } from '../core/text';
import { CONSTANTS, FUNCTIONS } from './functions';
import { VARIABLES } from './scope';

/** A problem's named numbers. It notes which are used, since an unused one is nearly always a slip. */
export class Parameters {
  private readonly values: Map<string, number> = new Map();
  private readonly asked: Set<string> = new Set();

  private readonly outer?: Parameters;
  private readonly label: string;

  /** Its names replace those of `outer`. `label` is what the user calls it. */
  constructor(given: unknown = {}, outer?: Parameters, label: string = 'parameters') {
    this.outer = outer;
    this.label = label;
    if (!isRecord(given)) throw invalid(label, 'an object of named numbers', given);
    for (const [name, value] of Object.entries(given)) {
      if (VARIABLES.includes(name) || CONSTANTS.has(name) || FUNCTIONS.has(name)) {
        throw new ShockfrontError(
          'invalid-input',
          `${this.label} has "${name}", which formulas already use. Choose another name.`,
        );
      }
      this.values.set(name, checkFinite(`${label}.${name}`, value));
    }
  }

  get names(): string[] {
    return [...this.values.keys(), ...(this.outer?.names ?? [])];
  }

  use(name: string): number | undefined {
    this.asked.add(name);
    return this.values.get(name) ?? this.outer?.use(name);
  }

  checkAllUsed(): void {
    const unused = [...this.values.keys()].find((name) => !this.asked.has(name));
    if (unused === undefined) return;
    const near = nearest(
      unused,
      [...this.asked].filter((name) => !this.values.has(name) && !CONSTANTS.has(name)),
    );
    const remedy = near ? `Did you mean "${near}"?` : 'Use it in a formula, or remove it.';
    throw new ShockfrontError(
      'invalid-input',
      `${this.label} has ${describe(unused)}, which nothing uses. ${remedy}`,
    );
  }
}
