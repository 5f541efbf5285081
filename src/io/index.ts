export { writeCsv } from './csv';
export { type Relperm, readSwof } from './decks/deck';
export { writeNpy } from './npy';
export { readRun, readSamples, readSignal } from './readers';
export type { SignalOptions, TableOptions } from './tables/options';
