import { METHODS } from '../../methods/registry';

/** The options that each method takes. The page's build replaces this file by its value, so that the page holds no solver. */
export const OPTIONS_BY_METHOD: Readonly<Record<string, readonly string[]>> = Object.fromEntries(
  Object.entries(METHODS).map(([name, { options }]) => [name, options]),
);
