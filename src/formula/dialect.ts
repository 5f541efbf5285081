// What a formula's surroundings and spellings tell of the language that it came from.
// Each pattern reads the tokens as typed, with a space between them, and with _ in place of a parameter.

/**
 * What may stand before a formula: `f(u) =`, `f[u_] :=`, `u0 =` or a spreadsheet's `=`, and then `@(x)`, `lambda x:`,
 * `x ->` or `x =>`. The third group is the name being defined. That is never x or t, as `x = 0` is meant to compare,
 * nor a word, as `flow = 1` does not give a state.
 */
export const HEADING =
  /^((([^xt_]|rho)[\d_]* ([([] [A-Za-z][A-Za-z\d_ ,]+[)\]] )?(: )?)?= (?!>))?((@ \(|lambda) [A-Za-z][A-Za-z\d_ ,]+[):] |(\( )?[A-Za-z][A-Za-z\d_ ,]+(\) )?[-=] > )?/u;

type Dialect = [
  /** A spreadsheet's -x^2 is (-x)^2, its LOG has base 10, and its ATAN2 takes x first. */
  isSheet: boolean,
  /** In Fortran and C, 1/2 is 0, and a remainder takes the sign of the dividend. */
  hasIntegers: boolean,
  /** In MATLAB and spreadsheets, a^b^c is (a^b)^c. */
  raisesFromLeft: boolean,
  /** In all of these and in JS, a < b < c is (a < b) < c, and % is not our modulo. */
  isForeign: boolean,
];

/** No sign can occur in a formula that uses only our own spellings, and none changes the value of a formula. */
export function dialectOf(text: string): Dialect {
  const isCompiled = /\d\.?[df_]|\.[a-z]{2,3}\.|::|M_PI|(^| )(d\w+|fabs|merge) /i.test(text);
  // Functions in capitals are a spreadsheet's or Fortran's, and may be either until something else tells.
  const hasCapitals = /[A-Z]{2}\d* \(/.test(text);
  const isSheet = /^=/.test(text) || (hasCapitals && !isCompiled && !/\*\*/.test(text));
  const hasIntegers = isCompiled || (hasCapitals && !/^=|\^|(PI|IF) \(/.test(text));
  const raisesFromLeft = isSheet || /\.[*/^]|@/.test(text);
  return [isSheet, hasIntegers, raisesFromLeft, raisesFromLeft || hasIntegers || /Math\.|= >/.test(text)];
}
