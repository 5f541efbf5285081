export { type PlotOptions, plotProfiles } from './profiles';
