import { showStatus } from './terminal';

const WIDTH = 30;
/** Quick work shows no bar, and a bar is redrawn this seldom, in milliseconds. */
const [DELAY, PAUSE] = [400, 100];

/** Runs `work` with a bar on standard error, if that is a terminal. `note` follows the bar. */
export async function showProgress<Result>(
  work: (report: (fraction: number, note?: string) => void) => Result | Promise<Result>,
): Promise<Result> {
  let due = performance.now() + DELAY;
  try {
    return await work((fraction, note = '') => {
      if (!process.stderr.isTTY || performance.now() < due) return;
      due = performance.now() + PAUSE;
      const bar = Number.isNaN(fraction)
        ? ''
        : `${'█'.repeat(Math.round(WIDTH * fraction)).padEnd(WIDTH, '░')} ${Math.floor(100 * fraction)}% `;
      showStatus(bar + note);
    });
  } finally {
    showStatus('');
  }
}
