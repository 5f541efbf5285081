// The scalar kernels. Each is compiled twice from this one source: to WASM, and as TypeScript.
export { nudgeStates, planSplits, splitCells, sumOf } from './adapt';
export { sumBases } from './bases';
export { distanceBetween } from './distance';
export { addNode, addNodes, openEnvelope, unpackNodes } from './envelope';
export { advanceFronts } from './fronts/events';
export { addInitialFronts } from './fronts/fans';
export { finishPolygon } from './fronts/polygon';
export { scheduleFronts } from './fronts/queue';
export { drawRamps, listFronts } from './fronts/ramps';
export { accumulate, fillUniform, refinePieces } from './mesh';
export { averagePieces, countArcs, finishStates, locatePoints } from './pieces';
export { invertAll } from './roots';
export { addSignedBases, drawSignedSum } from './signed';
export { closeTeeth, mergeTeeth } from './teeth';
