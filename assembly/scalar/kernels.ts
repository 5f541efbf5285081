// The scalar kernels. Each is compiled twice from this one source: to WASM, and as TypeScript.
export { nudgeStates, planSplits, splitCells, sumOf } from './adapt';
export { sumBases } from './bases';
export { distanceBetween } from './distance';
export { addNode, addNodes, openEnvelope, unpackNodes } from './envelope';
export { accumulate, fillUniform, refinePieces } from './mesh';
export { averagePieces, countArcs, finishStates, locatePoints } from './pieces';
export { closeTeeth, mergeTeeth } from './teeth';
