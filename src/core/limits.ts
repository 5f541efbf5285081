/** The sizes past which work is refused. docs/limits.md gives the reasons. */
export const LIMITS = {
  /** The n of the two S-summations, which hold little but their answer: at most 24 bytes a base. */
  bases: 100_000_000,
  /** Any other n, and cells, samples or output points. The arena for this many still fits in WASM's 4 GiB. */
  size: 20_000_000,
  adaptiveNodes: 4_000_000,
  polynomialPieces: 200_000,
  /** In one run of front tracking: the fronts alive at once, and all collisions, exits and changes of a signal. */
  fronts: 4_000_000,
  events: 200_000_000,
  /** Cells × steps × stages, in one run of a grid scheme. */
  cellUpdates: 1e11,
  /** In one run of spectral elements: those alive at once, and elements × substeps. */
  elements: 50_000,
  elementUpdates: 1e8,
  /** In one run of characteristics: the Runge–Kutta steps of all its nodes. */
  nodeSteps: 8e6,
  /** The points across a 2-D domain, and the steps along one streamline for each of them. */
  rasterSide: 4096,
  streamlineSteps: 400,
  workers: 1024,
  formulaLength: 100_000,
  formulaNesting: 200,
  /** Of the map that removes a coefficient, on each side of the domain. */
  coefficientPieces: 400_000,
  tablePieces: 4096,
  /** In one string: a little under V8's own limit. */
  characters: 530_000_000,
  fileBytes: 400_000_000,
  fileLines: 5_000_000,
} as const;
