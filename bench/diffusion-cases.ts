// Viscous problems that the Cole–Hopf transform does not serve.
import type { Problem } from 'shockfront';

interface Case {
  readonly title: string;
  readonly problem: Problem;
  readonly time: number;
  readonly tolerances: readonly number[];
  /** The tolerance of the answer that the others are measured against. */
  readonly finest: number;
}

const domain = [0, 1];
const FLOOD: Problem = {
  flux: 'buckley-leverett',
  initial: 0,
  domain,
  boundary: { left: 1 },
  viscosity: 0.01,
};
const RING: Problem = {
  flux: 'cubic',
  initial: '0.4 + 0.35*sin(2*pi*x)',
  domain,
  boundary: 'periodic',
  viscosity: 0.01,
};

const cases = {
  flood: {
    title: 'Buckley–Leverett, ν = 0.01',
    problem: FLOOD,
    time: 0.5,
    tolerances: [1e-3, 1e-6, 1e-8],
    finest: 1e-10,
  },
  thin: {
    title: 'Buckley–Leverett, ν = 0.001',
    problem: { ...FLOOD, viscosity: 1e-3 },
    time: 0.5,
    tolerances: [1e-6],
    finest: 1e-8,
  },
  smooth: { title: 'A wave under u³, ν = 0.01', problem: RING, time: 0.5, tolerances: [1e-6], finest: 1e-9 },
  kinked: {
    title: 'A wave under a triangular flux, ν = 0.01',
    problem: { ...RING, flux: 'min(u, (1 - u)/2)' },
    time: 0.5,
    tolerances: [1e-6],
    finest: 3e-8,
  },
} satisfies Record<string, Case>;

export type DiffusionName = keyof typeof cases;
export const DIFFUSION_CASES: Readonly<Record<DiffusionName, Case>> = cases;
