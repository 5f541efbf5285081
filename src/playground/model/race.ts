// WASM against TypeScript. Each has a thread of its own, and they take turns, so that neither shares a core with the
// other and a busy moment slows both.
import { AGREEMENT, gapBetween } from '../../analysis/agreement';
import { brief, grouped } from '../../core/text';
import type { Lap, Progress } from '../messages';
import type { Scene } from '../scene';
import type { Engine } from './engine';

export const BACKENDS = ['wasm', 'ts'] as const;
/** In milliseconds. A browser's clock may tick only once a millisecond, and its compilers need a while to warm up. */
const [LAP, WARM_UP] = [100, 400];
/** Solves that outlast the warm-up get the fewer rounds. Both counts are odd, so that a median is one of the values. */
const [ROUNDS, FEWER_ROUNDS] = [7, 3];

export interface Race {
  /** The median time of one solve, for each backend. */
  readonly ms: readonly number[];
  readonly verdict: string;
}

const sorted = (values: readonly number[]): number[] => values.toSorted((a, b) => a - b);
const median = (values: readonly number[]): number => sorted(values)[values.length >> 1];

/** Each round is a lap of WASM and one of TypeScript. */
export function judge(rounds: readonly (readonly Lap[])[], time: number): Race {
  const [wasm, ts] = rounds[rounds.length - 1];
  const ratios = rounds.map(([first, second]) => second.ms / first.ms);
  const isWasmAhead = median(ratios) >= 1;
  const leads = sorted(ratios.map((ratio) => (isWasmAhead ? ratio : 1 / ratio)));
  const [least, middle, most] = [leads[0], median(leads), leads[leads.length - 1]].map((lead) =>
    brief(lead, 2),
  );
  const gap = gapBetween(wasm.values, ts.values);
  const verdict = [
    `${isWasmAhead ? 'WASM' : 'TypeScript'} is ${middle} times as fast (${least} to ${most} in ${rounds.length} rounds).`,
    ts.hadToInterpret ? 'TypeScript had to interpret, since this host forbids generated code.' : '',
    `Both ran ${wasm.method} with n = ${grouped(wasm.n)}, to t = ${brief(time)}.`,
    gap === 0
      ? 'The answers are equal, bit for bit.'
      : `The answers ${gap <= AGREEMENT ? 'are equal to' : 'differ by'} ${gap.toExponential(0)} of their size.`,
  ];
  return {
    ms: BACKENDS.map((_, k) => median(rounds.map((laps) => laps[k].ms))),
    verdict: verdict.filter(Boolean).join(' '),
  };
}

export async function race(
  engines: readonly Engine[],
  scene: Scene,
  time: number,
  progress: Progress,
): Promise<Race> {
  const round = async (ms: number): Promise<Lap[]> => {
    const laps: Lap[] = [];
    for (const [k, backend] of BACKENDS.entries())
      laps.push(await engines[k].call(scene, 'lap', { time, backend, ms }));
    return laps;
  };
  try {
    const count = (await round(WARM_UP)).some(({ ms }) => ms > WARM_UP) ? FEWER_ROUNDS : ROUNDS;
    const rounds: Lap[][] = [];
    while (rounds.length < count) {
      progress((rounds.length + 1) / (count + 1));
      rounds.push(await round(LAP));
    }
    return judge(rounds, time);
  } finally {
    for (const engine of engines) engine.stop();
  }
}
