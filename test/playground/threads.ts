// A session whose threads run in this process, and only when the test lets them.
import { onTestFinished, vi } from 'vitest';
import { Session } from '../../src/playground/model/session';
import { PRESETS } from '../../src/playground/presets';
import { serve } from '../../src/playground/worker/services';

export const lookIn = (theme) => ({
  large: { width: 700, height: 300, theme },
  small: { width: 300, height: 200, theme },
});

export const fileOf = (name, text) => new File([text], name);

export function start(state = PRESETS[0]) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  let waiting = [];
  const calls = [];
  const session = new Session(
    state,
    (receive) => {
      const answer = serve((report) => receive(structuredClone(report)));
      return {
        send: (call) => {
          calls.push(call);
          waiting.push({ answer, call: structuredClone(call) });
        },
        end: () => {
          waiting = waiting.filter((each) => each.answer !== answer);
        },
      };
    },
    () => {},
  );
  session.setLook(lookIn('light'));

  /** Lets one of the calls that wait be answered. */
  async function answerOne(index = 0) {
    const [next] = waiting.splice(index % waiting.length, 1);
    await next?.answer(next.call);
    await new Promise(setImmediate);
  }
  async function settle(isDone = () => session.isIdle) {
    while (!isDone()) {
      if (waiting.length === 0) vi.advanceTimersByTime(50);
      await answerOne();
    }
  }
  return { session, editor: session.editor, calls, answerOne, settle };
}
