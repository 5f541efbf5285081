export { writeCsv } from './csv';
export { type Relperm, readSwof } from './decks/deck';
export { writeNpy } from './npy';
export { readRun } from './runs';
export { readSamples, readSignal, type TableOptions } from './samples';
