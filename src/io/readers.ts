// The readers as the library offers them: at once, from a file's text or bytes.
import { ShockfrontError } from '../core/errors';
import type { Run } from '../core/reports';
import { openArchive } from './archives/open';
import { initialReading, samplesFrom } from './initial';
import { runReading } from './runs';
import { openRecord, signalReadings } from './signals';
import { isArchive } from './signatures';
import type { Content } from './tables/open';
import { checkOptions, type RunOptions, type SignalOptions, type TableOptions } from './tables/options';
import type { Reading } from './tables/reading';

function opened(name: string, content: string | Uint8Array): Content {
  return content instanceof Uint8Array && isArchive(content)
    ? { archive: openArchive(name, content) }
    : content;
}

/** A warning that nobody would hear is an error. */
function heard<Value>({ value, warnings }: Reading<Value>, { onWarning }: TableOptions): Value {
  if (warnings.length > 0 && onWarning === undefined)
    throw new ShockfrontError('invalid-file', `${warnings[0].message} To accept that, pass onWarning.`);
  for (const warning of warnings) onWarning?.(warning);
  return value;
}

/** Reads samples of u against x, for `initial`, from a table, an array or a workbook. A repeated `x` is a jump. */
export function readSamples(
  content: string | Uint8Array,
  options: TableOptions = {},
): { x: Float64Array; u: Float64Array } {
  checkOptions(options);
  const { name = 'The table' } = options;
  return samplesFrom(name, heard(initialReading(opened(name, content), options), options));
}

/**
 * Reads samples of u against t, for one side of `boundary`. A repeated `t` is a jump. With `counts` they are flows, which end
 * at the record's first gap; `gap` then names it.
 */
export function readSignal(
  content: string | Uint8Array,
  options: SignalOptions = {},
): { t: Float64Array; u: Float64Array; gap?: string } {
  checkOptions(options, ['timeUnit', 'counts', 'dateOrder']);
  const record = openRecord(
    opened(options.name ?? 'The table', content),
    options.counts ? 'flow' : 'state',
    options,
  );
  return heard(signalReadings([record], options)[0], options);
}

/**
 * Reads a solver's output, for `verify`: a table, an array, a workbook or Clawpack's ASCII `fort.q`. `columns` picks u; x and u;
 * or the left edges, the right edges and u. `time` picks one time, from a file that has several.
 */
export function readRun(content: string | Uint8Array, options: RunOptions = {}): Run {
  checkOptions(options, ['time']);
  const { name = 'The run' } = options;
  const { descends: _, ...run } = heard(runReading(opened(name, content), { ...options, name }), options);
  return { name, ...run };
}
