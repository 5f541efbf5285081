import fc from 'fast-check';
import { solve } from 'shockfront';
import { solve2d } from 'shockfront/multi';
import { expect, test, vi } from 'vitest';
import { slidersOf } from '../../src/playground/model/sliders';
import { Stroke } from '../../src/playground/model/stroke';
import { draftOf } from '../../src/playground/model/write-draft';
import { Pace } from '../../src/playground/worker/pace';
import { Flows } from '../../src/playground/worker/plane';
import { expectNear } from '../support/expectations';
import { settingsFor } from '../support/random';
import { Account, sequences } from './sequences';
import { fileOf, lookIn, start } from './threads';

const STEP = { flux: 'k*u^2', parameters: { k: 0.5 }, initial: 'x < 0', domain: [-1, 1] };
const stateOf = (problem, time) => ({ draft: draftOf({ problem, options: {}, until: 2 }), time });

function expectFrameOf(solution, { time, places, curves }) {
  expect(time).toBe(solution.time);
  expect(curves[0].u).toEqual(solution.sample(places));
}

test('in any order of edits and answers, a fresh frame is that of the fields, and nothing typed is lost', async () => {
  const delays = fc.infiniteStream(
    fc.tuple(fc.constantFrom(0, 0, 250, 700), fc.array(fc.nat(3), { maxLength: 2 })),
  );
  let solved = 0;
  const check = async (steps, chances) => {
    const { session, editor, answerOne, settle } = start();
    const account = new Account();
    let isDark = false;
    const acts = {
      type: (id, text) => [editor.type(id, text), editor.history.endGesture()],
      choose: (id, text) => editor.choose(id, text),
      drop: (name, text) => {
        session.files.open(fileOf(name, text));
        return settle(() => !session.files.reading.isWorking);
      },
      time: (text) => editor.typeTime(text),
      undo: () => editor.travel('undo'),
      redo: () => editor.travel('redo'),
      cancel: () => session.cancel(),
      theme: () => {
        isDark = !isDark;
        session.setLook(lookIn(isDark ? 'dark' : 'light'));
      },
      wait: () => settle(),
    };
    for (const step of steps) {
      if (!account.isChange(step)) continue;
      await acts[step[0]](...step.slice(1));
      account.take(step);
      const [ms, answers] = chances.next().value;
      vi.advanceTimersByTime(ms);
      for (const index of answers) await answerOne(index);
      expect(editor.draft.texts).toMatchObject(account.now.texts);
      expect(editor.draft.attachments.initial?.value).toEqual(account.now.data);
      if (session.frame.fresh) expectFrameOf(account.solution(), session.frame.fresh);
    }
    await settle();
    if (session.frame.failure?.isCancelled) session.retry(session.frame);
    await settle();
    const solution = account.solution();
    expect(session.frame.fresh === undefined).toBe(solution === undefined);
    if (solution === undefined) return void expect(Object.keys(session.faults)).not.toEqual([]);
    solved++;
    expectFrameOf(solution, session.frame.fresh);
    expect(session.frame.fresh.profile).toContain(isDark ? '#171c26' : '#ffffff');
  };
  await fc.assert(fc.asyncProperty(sequences(14), delays, check), settingsFor(40));
  expect(solved).toBeGreaterThan(10);
});

test('a thread is sent its scene once, however the time moves', async () => {
  const { editor, calls, settle } = start();
  await settle();
  for (const time of [0.5, 1, 2]) {
    editor.moveTime(time);
    await settle();
  }
  expect(calls.filter(({ scene }) => scene).map(({ service }) => service)).toEqual(['frame', 'diagram']);
  expect(calls.filter(({ service }) => service === 'diagram')).toHaveLength(1);
});

test('while a parameter moves the axes stand still and the diagram waits, and both follow when it rests', async () => {
  const { session, editor, answerOne, settle, calls } = start(stateOf(STEP, '2'));
  await settle();
  const { axes } = session.frame.fresh;
  calls.length = 0;
  for (const k of [0.6, 0.8, 1]) {
    editor.slide(slidersOf(editor.draft, editor.reading.fields)[0], k);
    await answerOne();
    expect(session.frame.fresh).toMatchObject({ axes, isRough: true });
    expectNear(session.frame.fresh.shocks[0].x, 2 * k, 1e-3);
  }
  expect([session.diagram.fresh, calls.length, editor.draft.texts.parameters]).toEqual([
    undefined,
    3,
    'k = 1',
  ]);
  await settle();
  expect([session.frame.fresh.isRough, session.frame.fresh.axes.window[1] > 2]).toEqual([false, true]);
  expect(session.diagram.fresh).toBeDefined();
  editor.travel('undo');
  expect([editor.draft.texts.parameters, editor.history.canUndo]).toEqual(['k = 0.5', false]);
});

test('slow work for old inputs is given up, but not while they keep moving', async () => {
  const { session, editor, calls, answerOne, settle } = start(stateOf(STEP, '1'));
  await settle();
  editor.play();
  for (let now = 0; now <= 1000; now += 100) {
    editor.tick(now);
    vi.advanceTimersByTime(100);
  }
  await answerOne();
  // The first frame that was asked for arrives, late as it is.
  expect([session.frame.value.time, session.frame.fresh]).toEqual([1.034, undefined]);
  vi.advanceTimersByTime(2000);
  calls.length = 0;
  editor.typeTime('0.25');
  editor.rest();
  // A new thread needs the scene again.
  expect(calls).toMatchObject([{ scene: { problem: STEP }, argument: { time: 0.25 } }]);
});

test('a play ends at the last time, and comes to rest there', async () => {
  const { session, editor, settle } = start(stateOf(STEP, '0'));
  editor.play();
  for (let now = 0; editor.isPlaying; now += 500) {
    vi.advanceTimersByTime(500);
    editor.tick(now);
  }
  vi.advanceTimersByTime(500);
  expect(editor.activity).toBeUndefined();
  await settle();
  expect(session.frame.fresh).toMatchObject({ time: 2, isRough: false });
});

test('a stroke changes nothing but the data under it', async () => {
  const { session, editor, settle } = start(
    stateOf({ flux: 'burgers', initial: '0 < x < 1', domain: [0, 1] }, '0'),
  );
  await settle();
  const { places, canvas } = session.frame.fresh;
  const stroke = new Stroke(places);
  stroke.extend(places.indexOf(0.6), 0.25);
  stroke.extend(places.indexOf(0.4), 0.75);
  editor.change(stroke.over(editor.draft, canvas.data, canvas.domain).draft);
  const drawn = solve(editor.scene.problem, 0);
  const expected = [0, 1, 1, 0.75, 0.5, 0.25, 1, 1, 0];
  for (const [k, x] of [-1, 0.001, 0.38, 0.4, 0.5, 0.6, 0.62, 0.999, 1.001].entries())
    expectNear(drawn.valueAt(x), expected[k], 1e-12);
  expect([drawn.warnings, editor.draft.texts.domain]).toEqual([[], '0, 1']);
});

test('streamlines that are kept give the raster of a fresh solve, until the flow changes', () => {
  const problem = {
    flux: 'k*u^2',
    initial: 'exp(-9*((x - 0.4)^2 + y^2))',
    velocity: ['-w*y', 'w*x'],
    domain: [
      [-1, 1],
      [-1, 1],
    ],
  };
  const flows = new Flows();
  for (const [time, k, w] of [
    [0.5, 1, 1],
    [2, 1, 1],
    [2, 3, 1],
    [2, 3, -1],
  ]) {
    const changed = { ...problem, parameters: { k, w } };
    expect(flows.solve(changed, time, { n: 16 }).raster).toEqual(solve2d(changed, time, { n: 16 }).raster);
  }
});

test('a race belongs to its time', async () => {
  const { session, editor, answerOne } = start(stateOf(STEP, '1'));
  session.startRace();
  expect(session.race.isWorking).toBe(true);
  editor.moveTime(1.5);
  await answerOne();
  editor.moveTime(1);
  expect([session.race.isWorking, session.race.value]).toEqual([false, undefined]);
});

test('a moving frame is drawn at the finest level that is quick, or else at the quickest', () => {
  const levelsAt = (costs) => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    const frame = (_, { level } = { level: 0 }) => {
      now += costs[level];
      return { level };
    };
    const [pace, view] = [new Pace(), { budget: 10, coarser: () => [{ level: 1 }, { level: 2 }], frame }];
    const moving = Array.from({ length: 12 }, () => pace.draw(view, { motion: 'time' }));
    const resting = pace.draw(view, {});
    clock.mockRestore();
    expect(resting).toEqual({ level: 0, isRough: false });
    return moving.at(-1);
  };
  expect(levelsAt([5, 2, 1])).toEqual({ level: 0, isRough: false });
  expect(levelsAt([500, 8, 1])).toEqual({ level: 1, isRough: true });
  expect(levelsAt([30, 20, 9])).toEqual({ level: 2, isRough: true });
  expect(levelsAt([30, 20, 40])).toEqual({ level: 1, isRough: true });
});
