// The keywords of an Eclipse deck that bear on relative permeabilities.

export type Phase = 'water' | 'gas';

/** The columns of each table that is read. The first is a saturation, which increases. */
export const COLUMNS: Readonly<Record<string, readonly string[]>> = {
  SWOF: ['Sw', 'krw', 'krow', 'Pcow'],
  SWFN: ['Sw', 'krw', 'Pcow'],
  SGOF: ['Sg', 'krg', 'krog', 'Pcog'],
  SLGOF: ['Sl', 'krg', 'krog', 'Pcog'],
  SGFN: ['Sg', 'krg', 'Pcog'],
  SOF2: ['So', 'kro'],
  SOF3: ['So', 'krow', 'krog'],
};

/** The keywords that give the curve of the phase that displaces oil, in order of preference. */
export const PHASES: Readonly<Record<string, Phase>> = {
  SWOF: 'water',
  SWFN: 'water',
  SGOF: 'gas',
  SLGOF: 'gas',
  SGFN: 'gas',
};

/** With those that are only named to the user: gas against water, LET correlations, and oil in three phases. */
export const TABLE_KEYWORDS: readonly string[] = [
  ...Object.keys(COLUMNS),
  ...['SGWFN', 'WSF', 'GSF', 'SWOFLET', 'SGOFLET', 'SOF32D'],
];

export const SECTIONS: readonly string[] = [
  'RUNSPEC',
  'GRID',
  'EDIT',
  'PROPS',
  'REGIONS',
  'SOLUTION',
  'SUMMARY',
  'SCHEDULE',
];
