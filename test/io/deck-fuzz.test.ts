// A damaged deck gives sound tables or a ShockfrontError, and a sound one gives its numbers however it is written.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ShockfrontError } from '../../src/core/errors';
import { isDeck, readDeck } from '../../src/io/decks/deck';
import { expectNear } from '../support/expectations';
import { holds } from '../support/random';

const KEYWORDS =
  'SWOF SWFN SGOF SLGOF SGFN SOF2 SOF3 INCLUDE PATHS TITLE SKIP ENDSKIP END ENDINC GRID RPTPROPS';
const WORDS = [
  ...'0123456789.,\t \n\r\'"-+*/$\\eD\0é',
  ...['', 'NaN', '1e999', '1e-320', '99999999999', '1*', '3*', '--', '__proto__', "\nINCLUDE\n'deck' /\n"],
  ...KEYWORDS.split(' ').map((keyword) => `\n${keyword}\n`),
];
const FILES = {
  deck: "RUNSPEC\nTITLE\n\nPATHS\n'A' 'in' /\n/\nTABDIMS\n2 /\nPROPS\nINCLUDE\n'$A/one' /\nINCLUDE\ntwo /\nEND",
  'in/one': 'SWFN\n.2 0 2\n.5 1* 1*\n1 1 0 /\n/\nSGFN\n0 2*0\n.8 1D0 0 /\n/\nRPTPROPS\nSWFN /',
  two: 'SOF3\n0 2*0\n.3 .1 .2\n.8 2*1 /\n/\nSLGOF\n.2 1 0 0\n.6 2* 0\n1 0 1 0 /\nSGOF\n0 0 1 0\n1 1 1* 0 /',
};

test('damaged decks', () => {
  const edit = fc.tuple(
    fc.constantFrom(...Object.keys(FILES)),
    fc.nat(1e6),
    fc.nat(4),
    fc.constantFrom(...WORDS),
  );
  let [results, errors] = [0, 0];
  const check = (edits, keyword) => {
    const files = new Map(Object.entries(FILES));
    for (const [name, place, length, word] of edits) {
      const text = files.get(name);
      const at = place % (text.length + 1);
      files.set(name, text.slice(0, at) + word + (place % 23 === 0 ? '' : text.slice(at + length)));
    }
    const include = (name) => {
      if (!files.has(name)) throw new Error('It is absent.');
      return { name, text: files.get(name) };
    };
    for (const text of files.values()) isDeck(text);
    let tables = [];
    try {
      ({ tables } = readDeck('deck', files.get('deck'), { include, keyword }));
      expect(tables.length).toBeGreaterThan(0);
      results++;
    } catch (error) {
      if (!(error instanceof ShockfrontError)) throw error;
      errors++;
    }
    for (const { s, krw, kro } of tables) {
      const isSound = (_, k) =>
        [s, krw, kro].every((curve) => curve[k] >= 0 && curve[k] < Infinity) &&
        (k === 0 || (s[k] > s[k - 1] && krw[k] >= krw[k - 1] && kro[k] <= kro[k - 1]));
      expect(s.every(isSound)).toBe(true);
    }
  };
  const keywords = fc.constantFrom(undefined, 'SGFN', 'SLGOF', 'SGOF');
  holds([fc.array(edit, { minLength: 1, maxLength: 4 }), keywords], check, 4000);
  expect(Math.min(results, errors)).toBeGreaterThan(0);
});

/** A broken line through [s, kr] pairs, by search. */
function valueAt(points, s) {
  const k = points.findIndex(([place]) => place >= s);
  if (k <= 0) return points.at(k)[1];
  const [[a, left], [b, right]] = [points[k - 1], points[k]];
  return left + ((right - left) * (s - a)) / (b - a);
}

test('two keywords, in any layout, give the curves that were written', () => {
  const curve = fc
    .uniqueArray(fc.integer({ min: 1, max: 79 }), { maxLength: 8 })
    .map((inner) => [0, ...inner.sort((a, b) => a - b), 80].map((k) => [k / 100, (k / 80) ** 2]));
  const gaps = fc.array(
    fc.constantFrom(' ', '\t', ', ', '\n', '\r\n', ' -- SWOF / 1\n', '\nSKIP\n9 /\nENDSKIP\n'),
    {
      minLength: 1,
    },
  );
  const spelling = fc.constantFrom(
    String,
    (x) => `1*${x}`,
    (x) => x.toExponential().replace('e', 'D'),
  );
  const check = (gas, oil, separators, spell) => {
    const write = (keyword, rows) =>
      `${keyword}\n${rows
        .flat()
        .map((x, k) => spell(x) + separators[k % separators.length])
        .join('')}/\n`;
    const text = [
      write(
        'SOF3',
        oil.map(([s, kr]) => [s, kr / 2, kr]),
      ),
      write(
        'SGFN',
        gas.map((row) => [...row, 0]),
      ),
      write('SWFN', [0.2, 0, 0, 1, 1, 0]),
    ].join('');
    const { tables, cautions } = readDeck('deck', text, { keyword: 'SGFN' });
    const [{ s, krw, kro }] = tables;
    const corners = new Set(
      [...gas.map(([sg]) => sg), ...oil.map(([so]) => 0.8 - so)].map((x) => Math.round(100 * x)),
    );
    expect([isDeck(text), cautions, s.length]).toEqual([true, [], corners.size]);
    s.forEach((sg, k) => {
      expectNear(krw[k], valueAt(gas, sg), 1e-14);
      expectNear(kro[k], valueAt(oil, 0.8 - sg), 1e-14);
    });
  };
  holds([curve, curve, gaps, spelling], check);
});
