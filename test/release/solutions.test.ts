// A solution that any release saved opens, whole.
import { Solution, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { expectNear } from '../support/expectations';
import { stored } from './fixtures';
import { ask, plain } from './queries.mjs';

/** A pattern for `toMatchObject`, which allows round-off and new members. */
function nearly(value) {
  if (typeof value === 'number') return expect.closeTo(value, 10);
  if (Array.isArray(value)) return value.map(nearly);
  if (value === null || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, nearly(part)]));
}

function expectAnswers(solution, answers) {
  const found = answers.map(([member, args]) => [member, args, ask(solution, member, args)]);
  expect(found).toMatchObject(nearly(answers));
}

describe.each(stored('solutions').map((item) => [item.release, item.name, item]))(
  'saved by %s: %s',
  (_release, _name, { data, answers }) => {
    test('it answers as it did', () => {
      const solution = Solution.fromData(data);
      expectAnswers(solution, answers);
      expect([...solution.mesh]).toEqual(data.x);
      expect(solution.stats).toMatchObject(data.stats);
    });

    test('a round trip keeps every field', () => {
      const { version, ...fields } = data;
      const again = plain(Solution.fromData(data).toData());
      expect(again).toMatchObject(fields);
      expect(again.version).toBeGreaterThanOrEqual(version);
      expectAnswers(Solution.fromData(again), answers);
    });

    test('it serves as initial data', () => {
      const problem = { flux: 'burgers', initial: data, domain: data.window };
      const [, edges, averages] = answers.find(([member]) => member === 'cellAverages');
      const found = solve(problem, 0, { tolerance: 1e-6 }).cellAverages(...edges);
      for (const [k, average] of averages.entries()) expectNear(found[k], average, 1e-5);
    });
  },
);
