// WASM against TypeScript. Each has a worker of its own, and they run one after the other so as not to share a core.
import { AGREEMENT, gapBetween } from '../../analysis/agreement';
import { brief, grouped } from '../../core/text';
import type { State } from '../link';
import type { Lap } from '../scene';
import { byId } from './dom';
import { Engine } from './engine';

const BACKENDS = ['wasm', 'ts'] as const;

function verdict([wasm, ts]: readonly Lap[]): string {
  const gap = gapBetween(wasm.values, ts.values);
  const answers = gap <= AGREEMENT ? 'The answers are equal' : 'The answers differ';
  const speed = wasm.ms > 0 ? `WASM is ${brief(ts.ms / wasm.ms, 2)} times as fast` : 'Too quick to time';
  return `${speed}, with ${wasm.method} at n = ${grouped(wasm.n)}. ${answers}${gap > 0 ? ` to ${gap.toExponential(0)}` : ', bit for bit'}.`;
}

export function allowRacing(current: () => State): void {
  const [button, result, engine] = [byId('race'), byId('race-result'), new Engine()];
  const bar = (backend: string): HTMLProgressElement => byId(`${backend}-bar`);
  let isRunning = false;
  button.addEventListener('click', async () => {
    if (isRunning) return engine.cancel();
    const { scene, time } = current();
    const laps: Lap[] = [];
    [isRunning, button.textContent, result.textContent] = [true, 'Stop', ''];
    for (const backend of BACKENDS) [bar(backend).value, byId(`${backend}-time`).textContent] = [0, ''];
    try {
      for (const backend of BACKENDS) {
        const lap = await engine.call(scene, 'race', { time, backend }, (fraction) => {
          bar(backend).value = fraction;
        });
        engine.stop();
        laps.push(lap);
        byId(`${backend}-time`).textContent = `${brief(lap.ms, 3)} ms`;
      }
      for (const [k, backend] of BACKENDS.entries())
        bar(backend).value = laps[k].ms / Math.max(laps[0].ms, laps[1].ms) || 0;
      result.textContent = verdict(laps);
    } catch (error) {
      result.textContent = (error as Error).message;
    }
    engine.stop();
    [isRunning, button.textContent] = [false, 'Race'];
  });
}
