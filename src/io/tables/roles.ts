// The roles that a column can have, and the headers by which each is known.
import { lettered } from '../../core/text';
import { withoutUnits } from '../rows';

export interface Role {
  /** What messages call it. A column headed so needs no other sign. */
  readonly key: string;
  /** These mark it as a header's first word, or as all its words run together. */
  readonly names: readonly string[];
  /** These mark it anywhere in a header, even in brackets. */
  readonly words: readonly string[];
  /** A header with one of these is something else. */
  readonly unlike: readonly string[];
}

const list = (text: string): string[] => (text === '' ? [] : text.split(' '));

function role(key: string, names: string, words: string = '', unlike: string = ''): Role {
  return { key, names: [key, ...list(names), ...list(words)], words: list(words), unlike: list(unlike) };
}

function widened(base: Role, names: string, words: string = '', unlike: string = ''): Role {
  const more = role(base.key, names, words, unlike);
  return {
    key: base.key,
    names: [...base.names, ...more.names],
    words: [...base.words, ...more.words],
    unlike: [...base.unlike, ...more.unlike],
  };
}

const ERRORS = 'error err diff difference residual std stdev sigma uncertainty';
const COMPUTED = 'numerical numeric num computed approx approximate approximation simulated pred predicted';
const NOT_FLOWS = `${ERRORS} speed velocity mph kph kmh occupancy density headway`;
const NOT_PERMEABILITIES =
  'saturation sw so sg pressure pc pcow pcwo pcog pcgo capillary viscosity cut fraction fractional';

export const POSITION = role(
  'x',
  'pos depth z xc xs xx x1v points0 grid mesh',
  'position distance location centre center',
  ERRORS,
);
export const STATE = role(
  'u',
  'u0 value rho sw c usol uh unum',
  `density saturation concentration ${COMPUTED}`,
  ERRORS,
);
/** The values of another solver. */
export const VALUE = widened(STATE, 'q ubar average', 'solution');
export const FLUX = role('f', 'q fw', 'flux flow discharge', NOT_FLOWS);
export const FLOW = { ...widened(FLUX, 'rate count counts', 'inflow demand volume'), key: 'flow' };
export const STORAGE = role('m', 'mass total', 'storage stored', ERRORS);
export const RATE = { ...widened(FLOW, 'r', 'rate pump'), key: 'rate' };
export const CAPACITY = role('capacity', 'cap', 'capacity', NOT_FLOWS);
export const SHARE = role('exit', 'beta', 'share split fraction', NOT_FLOWS);
export const TIME = role(
  't',
  'seconds minutes hours days start from',
  'time timestamp datetime date epoch',
  'speed flow',
);
/** A count is from its row's time on, so the end of its interval will not do. */
export const START = widened(TIME, '', '', 'end ending');
export const EDGE = widened(POSITION, 'edge edges');
export const WEIGHT = role('weights', 'weight w');
export const RELPERM: readonly Role[] = [
  role('s', 'sw sg', 'saturation sat', 'so oil'),
  role('krw', 'krwater krg', 'water brine w', NOT_PERMEABILITIES),
  role('kro', 'krow kroil krog', 'oil o', NOT_PERMEABILITIES),
];
export const LEFT = role('left', 'xl xleft xlo xlow xmin');
export const RIGHT = role('right', 'xr xright xhi xhigh xmax');

// Whole names of columns that have no role, or one that is never open to choice.
export const WIDTHS = list('dx width');
export const FRAME_TIMES = list('t time times ts tt seconds minutes hours days');
export const INDICES = ['', ...list('index idx i j id cell row no unnamed0')];
export const COORDINATES = list('x y z points0 points1 points2');
export const EDGES = list('edges xedges xe faces xf');

/** What a solver prints beside its own values, to compare them with. */
const REFERENCES = list(
  'exact ex true truth ref reference analytic analytical ana theory theoretical expected target initial init u0 old',
);

function wordsOf(text: string): string[] {
  return (
    text
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(lettered(/[A-Za-z\d]+/gu, text)) ?? []
  );
}

/** A header without its case, units or punctuation. */
export function wholeName(header: string): string {
  return wordsOf(withoutUnits(header)).join('');
}

/** A name such as `uexact` is read as two words. */
function hasWord(header: string, words: readonly string[]): boolean {
  return wordsOf(header).some(
    (word) => words.includes(word) || (word.length > 3 && words.includes(word.slice(1))),
  );
}

export const isReference = (header: string): boolean => hasWord(header, REFERENCES);
export const isComputed = (header: string): boolean => hasWord(header, list(`${COMPUTED} uh`));

/** The signs of a role in a header, from none to the surest. */
export const [NO_SIGN, LATER_WORD, FIRST_WORD, WHOLE_NAME, OWN_NAME] = [0, 1, 2, 3, 4];

export function isUnlike(header: string, { names, unlike }: Role): boolean {
  return !names.includes(wholeName(header)) && hasWord(header, unlike);
}

export function signOf(header: string, role: Role): number {
  const whole = wholeName(header);
  if (whole === role.key) return OWN_NAME;
  if (role.names.includes(whole)) return WHOLE_NAME;
  if (isUnlike(header, role)) return NO_SIGN;
  if (role.names.includes(wordsOf(withoutUnits(header))[0])) return FIRST_WORD;
  return wordsOf(header).some((word) => role.words.includes(word)) ? LATER_WORD : NO_SIGN;
}
