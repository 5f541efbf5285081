// Random formulas in x.
import fc from 'fast-check';

/** Operations that are correctly rounded, so that both backends agree exactly. */
export const EXACT = [
  '(A + B)',
  '(A - B)',
  '(A * B)',
  '(A * B + C)',
  'A/(1 + B^2)',
  '-A',
  'abs(A)',
  'sqrt(abs(A))',
  'floor(3*A)',
  'min(A, B)',
  'max(A, B)',
  '(A < B)',
  '(A <= B < C)',
  '(A == B)',
  '(A > B ? B : C)',
  '(A ? B : C)',
  'sign(A)',
];

export const formulaOf = (forms) =>
  fc.letrec((tie) => ({
    node: fc.oneof({ maxDepth: 4, depthSize: 'max' }, fc.constantFrom('x', 'x', '(1 - x)', '0.3', '2'), {
      weight: 5,
      arbitrary: fc
        .tuple(fc.constantFrom(...forms), tie('node'), tie('node'), tie('node'))
        .map(([form, ...parts]) => form.replace(/[ABC]/g, (name) => `(${parts['ABC'.indexOf(name)]})`)),
    }),
  })).node;
