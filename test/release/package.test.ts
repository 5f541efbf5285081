// What a release promises: its types, its stored formats, and a layout that a contributor can trust.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { solve } from 'shockfront';
import { solve2d, solveSystem } from 'shockfront/multi';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { CATALOGUE } from '../../src/flux/catalogue';
import { HUMP } from '../support/cases';
import { expectNear } from '../support/expectations';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const fits = new Ajv({ allowUnionTypes: true, strictRequired: false }).compile(
  readJson('dist/problem.schema.json'),
);

test.each(readJson('test/fixtures/problems-v1.json'))(
  'a stored problem fits the schema and has its closed form: %j',
  ({ problem, at, is }) => {
    const solver = problem.model ? solveSystem : problem.streamFunction ? solve2d : solve;
    const found = [solver(problem, 1).valueAt(...[at].flat())].flat();
    for (const [k, value] of [is].flat().entries()) expectNear(found[k], value, 1e-5);
    expect(fits(problem)).toBe(true);
  },
);

test('the schema takes the examples, and refuses slips', () => {
  for (const name of readdirSync('examples').filter((file) => file.endsWith('.json')))
    expect(fits(readJson(`examples/${name}`)), name).toBe(true);
  for (const slip of [
    { domian: [0, 1] },
    { domain: [0] },
    { viscosity: -1 },
    { flux: { name: 'burgers', speed: 1 } },
    { boundary: { left: { flows: 1 } } },
    { boundary: { left: { queue: true } } },
    { boundary: { right: { capacity: -1 } } },
    { rate: { t: [0, 1], u: [1, -1] } },
    { storage: { u: [0, 1], f: [0, 1] } },
    { states: [0] },
    { flux: { name: 'greenberg', freeSpeed: 1 } },
    { interfaces: [{ capacity: 1 }] },
    { interfaces: [{ x: 0.5, exit: 1.5 }] },
    { interfaces: [{ x: 0.5, inflow: { edges: [0, 1], values: [-1] } }] },
    { interfaces: [{ x: 0.5, rule: 'viscous', priority: 1 }] },
  ])
    expect(fits({ ...HUMP, ...slip })).toBe(false);
});

test('the schema takes every constant of the catalogue, and every field of the law', () => {
  for (const [name, { constants }] of CATALOGUE) {
    const defaults = Object.entries(constants).map(([key, [value]]) => [key, value]);
    expect(fits({ ...HUMP, flux: { name, ...Object.fromEntries(defaults) } }), name).toBe(true);
  }
  const steps = { edges: [0, 1, 2], values: [0, 1], period: 2 };
  const link = { flux: 'k*u', parameters: { k: 1 }, storage: { u: [0, 1], m: [0, 2] }, states: [0, null] };
  for (const fields of [
    { ...link, source: '-u', rate: steps, boundary: { left: { flow: 1, queue: true }, right: 'wall' } },
    { storage: 'u^3', source: 1, rate: '1 + t', boundary: { right: { capacity: steps } } },
    {
      interfaces: [
        { x: 0.2, ...link, rule: 'viscous', inflow: 2 },
        { x: 0.5, capacity: 0, exit: steps, priority: 0.5 },
      ],
    },
  ])
    expect(fits({ ...HUMP, ...fields }), JSON.stringify(fits.errors)).toBe(true);
});

test('the public types are those of the snapshot, and every export is documented', async () => {
  const entries = Object.keys(readJson('package.json').exports)
    .filter((path) => !path.endsWith('.json'))
    .map((path) => [path, { types: `dist/${path.slice(2) || 'index'}.d.ts` }]);
  const program = ts.createProgram(
    entries.map(([, { types }]) => types),
    { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
  );
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
  const checker = program.getTypeChecker();
  const lists = entries.map(([path, { types }]) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
    for (const symbol of symbols)
      expect(checker.getAliasedSymbol(symbol).getDocumentationComment(checker), symbol.name).not.toEqual([]);
    return `${join('shockfront', path)}: ${symbols
      .map(({ name }) => name)
      .sort()
      .join(', ')}`;
  });
  const printer = ts.createPrinter({ removeComments: true });
  const declarations = program
    .getSourceFiles()
    .filter(({ fileName }) => !fileName.includes('node_modules'))
    .flatMap((file) =>
      file.statements
        .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
        .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, file)),
    );
  await expect(`${[...lists, ...declarations.sort()].join('\n\n')}\n`).toMatchFileSnapshot(
    'fixtures/public-types.txt',
  );
});
