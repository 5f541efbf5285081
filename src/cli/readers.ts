// The readers of data files, with what the command adds to them: files beside the one named, and its flags.
import { existsSync } from 'node:fs';
import type { Run } from '../core/reports';
import type { ValueKind } from '../core/types';
import { relpermReading } from '../io/curves';
import { isDeck, type Relperm } from '../io/decks/deck';
import { initialFrom, initialReading } from '../io/initial';
import { isNpy } from '../io/npy';
import type { Profile } from '../io/profiles';
import { runReading } from '../io/runs';
import { type OpenRecord, type Samples, signalReadings } from '../io/signals';
import { readFrameTime } from '../io/tables/clawpack';
import type { SignalOptions } from '../io/tables/options';
import type { Reading } from '../io/tables/reading';
import { unixTicks } from '../io/tables/times';
import { decodeText, encodingOf, fileError } from '../io/text';
import { type DeckFlags, deckReading } from './decks';
import { readInput } from './files';
import type { Reader } from './inputs';
import { usageError } from './usage';

export { edgesReading, fluxReading, pointsReading, storageReading, weightsReading } from '../io/curves';
export { matrixReading } from '../io/matrix';
export { contentOf } from '../io/on-demand';
export { openRecord } from '../io/signals';

export function holdsDeck(bytes: Uint8Array): boolean {
  return !isNpy(bytes) && isDeck(new TextDecoder(encodingOf(bytes)).decode(bytes));
}

export function permeabilities(path: string, flags: DeckFlags): Reader<Reading<Relperm>> {
  return (content, options) => {
    const name = options.name as string;
    if (content instanceof Uint8Array && holdsDeck(content))
      return deckReading(path, decodeText(name, content), flags, options.variable);
    if (flags.table !== undefined)
      throw usageError(`--table is given, but ${name} is no deck. Leave it out.`);
    return relpermReading(content, options);
  };
}

/** Where `values` is shared with other files, it only says how a bare array lies. */
export function initialData(
  values: ValueKind | undefined,
  domain: unknown,
  isShared: boolean,
): Reader<Reading<unknown>> {
  return (content, options) => {
    const reading = initialReading(content, options, isShared ? undefined : values);
    const { x, edges } = reading.value;
    return {
      ...reading,
      value: initialFrom(
        options.name as string,
        reading.value,
        isShared && (x ?? edges) ? undefined : values,
        domain,
      ),
    };
  };
}

export function runAt(path: string, time: number | undefined): Reader<Reading<Run & Profile>> {
  return (content, options) => {
    const { value, ...reading } = runReading(content, { ...options, time });
    // Clawpack keeps a frame's time in a file beside it.
    const beside = path.replace(/\.q(\d{4,})$/, '.t$1');
    const hasTime = value.time === undefined && beside !== path && existsSync(beside);
    return {
      ...reading,
      value: {
        ...value,
        name: options.name,
        time: hasTime ? readFrameTime(beside, readInput(beside)) : value.time,
      },
    };
  };
}

/** A problem starts at t = 0, so a record that starts later is refused here, where its file has a name. */
export function recordReadings(records: readonly OpenRecord[], options: SignalOptions): Reading<Samples>[] {
  const readings = signalReadings(records, options);
  for (const [k, { value }] of readings.entries()) {
    const [{ name }, start] = [records[k].table, value.t[0]];
    if (start > 0 && unixTicks(value.t) && options.timeUnit === undefined)
      throw fileError(
        name,
        `its times, from ${start} on, look like Unix times. If they are, add --time-unit s, min, h or d.`,
      );
    if (start > 0 && records[k].column.kind === 'clock')
      throw fileError(
        name,
        `it starts at t = ${start}, and t = 0 is the earliest row among the files. Make them start together.`,
      );
  }
  return readings;
}
