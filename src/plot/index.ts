export { plotCurves, type Series } from './curves';
export type { PlotOptions } from './look';
export { plotProfiles } from './profiles';
