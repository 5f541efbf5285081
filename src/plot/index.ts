export { plotBases } from './bases';
export { plotCurves, type Series } from './curves';
export { plotEqualArea } from './equal-area';
export { plotField } from './field';
export { plotFlux } from './flux';
export { plotCharacteristics, plotMesh, plotProbe } from './history';
export type { PlotOptions } from './look';
export { plotProfiles } from './profiles';
export { plotConvergence, plotStability } from './reports';
