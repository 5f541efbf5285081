// A playground link that any release wrote opens, whole, and shows the same solution.
import { solve } from 'shockfront';
import { solve2d, solveSystem } from 'shockfront/multi';
import { expect, test } from 'vitest';
import { readLink } from '../../src/playground/link';
import { readDraft } from '../../src/playground/model/read-draft';
import { expectNear } from '../support/expectations';
import { stored } from './fixtures';
import { sceneIntegrals } from './queries.mjs';

test.each(stored('links').map((item) => [item.release, item.name, item]))(
  'a link of %s: %s',
  async (_release, _name, { link, state, integrals }) => {
    const { draft, time } = await readLink(link);
    // The scene is the one that the page reads from its fields.
    const opened = { scene: readDraft(draft).scene, time: Number(time) };
    expect(opened).toMatchObject(state);
    const found = sceneIntegrals({ solve, solve2d, solveSystem }, opened);
    // Some scenes ask for coarse answers, whose digits may change.
    const allowed = 0.01 * Math.max(...integrals.map(Math.abs));
    for (const [k, integral] of integrals.entries()) expectNear(found[k], integral, allowed);
  },
);
