export { writeCsv } from './csv';
export { writeNpy } from './npy';
export { readSamples, type TableOptions } from './samples';
