/** How a curve is drawn. */
export interface Pen {
  readonly color: string;
  /** Default: 2. A width of 0 leaves only the marks or the fill. */
  readonly width?: number;
  readonly dashes?: string;
  /** Of the line. Default: 1. */
  readonly opacity?: number;
  /** The colour of a faint, wider line beneath it. */
  readonly casing?: string;
  /** A mark at each point: one of several shapes, or a small dot. */
  readonly mark?: number | 'dot';
  /** The opacity of the area inside. */
  readonly fill?: number;
}

export interface Theme {
  readonly paper: string;
  readonly ink: string;
  readonly faint: string;
  readonly grid: string;
  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  readonly colors: readonly string[];
  /** Stops whose lightness changes steadily, toward the greatest contrast with the paper. */
  readonly ramp: readonly (readonly number[])[];
}

export const THEMES: Readonly<Record<'light' | 'dark', Theme>> = {
  light: {
    paper: '#ffffff',
    ink: '#1c2330',
    faint: '#97a1b0',
    grid: '#e8ebf0',
    colors: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'],
    ramp: [
      [236, 178, 54],
      [42, 157, 143],
      [24, 42, 112],
    ],
  },
  dark: {
    paper: '#171c26',
    ink: '#e4e8ef',
    faint: '#687487',
    grid: '#28303e',
    colors: ['#56b4e9', '#f58a3c', '#2fc79b', '#e294c0', '#f0e442', '#9aa8ff'],
    ramp: [
      [88, 104, 200],
      [52, 182, 166],
      [250, 224, 96],
    ],
  },
};

/** They tell the colours apart in print. */
const DASHES = [undefined, '9 3', '4 2.5', '10 3 2 3', '2 2.5', '14 4'];

/** Red, green and blue, a fraction of the way along some stops. */
export function blend(stops: Theme['ramp'], fraction: number): number[] {
  const place = fraction * (stops.length - 1);
  const index = Math.min(stops.length - 2, Math.floor(place));
  return stops[index].map((from, k) => Math.round(from + (place - index) * (stops[index + 1][k] - from)));
}

export function penOf({ colors }: Theme, index: number): Pen {
  return {
    color: colors[index % colors.length],
    dashes: DASHES[(index + Math.floor(index / colors.length)) % DASHES.length],
  };
}

/** The last curve is the one of most interest, so it is the solid one. Many curves get a ramp. */
export function pensFor(theme: Theme, count: number): Pen[] {
  return Array.from({ length: count }, (_, k) =>
    count <= DASHES.length
      ? penOf(theme, count - 1 - k)
      : { color: `rgb(${blend(theme.ramp, k / (count - 1))})` },
  );
}
