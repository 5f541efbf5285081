// The table of fields: which are in use for a draft, and where in a scene each one's value goes.
import { isRecord } from '../../core/checks';
import { type Draft, rowPrefix } from './draft';
import {
  CURVE,
  FORM,
  type Format,
  INTERVAL,
  LAST_TIME,
  NUMBER,
  PARAMETERS,
  pointIn,
  RECTANGLE,
  STATES,
} from './formats';
import { OPTIONS_BY_METHOD } from './method-options';

export type Path = readonly (string | number)[];

/** An entry of a menu. Its value goes at the menu's path, and other fields may then fill that in. */
export interface Choice {
  readonly text: string;
  readonly label?: string;
  readonly value?: unknown;
  /** Whether a scene's value is of this kind. Default: if it equals the value or the text. */
  fits?(value: unknown): boolean;
}

export interface Field {
  readonly id: string;
  readonly label: string;
  /** The part of the form that holds it. Those of the view stand beside the pictures instead. */
  readonly section: 'data' | 'law' | 'terms' | 'overlay' | 'method' | 'view' | `interface${number}`;
  readonly path: Path;
  /** A field has a format, or is a menu whose first choice is the default. */
  readonly format?: Format;
  readonly choices?: readonly Choice[];
  readonly hint?: string;
  readonly isHalf?: boolean;
  readonly isNeeded?: boolean;
  /** It is out of use until it has a text, even an empty one. */
  readonly isExtra?: boolean;
  /** The name of its slider, which it has while its text is a number. */
  readonly slider?: string;
}

type More = Partial<Field>;
type Section = Field['section'];

const HALF: More = { isHalf: true };
const NEEDED: More = { isNeeded: true };
const SIGNAL = 'a number, or a formula in t';

export const textOf = ({ texts }: Draft, { id, choices }: Pick<Field, 'id' | 'choices'>): string =>
  texts[id] || (choices?.[0].text ?? '');

const named = (...names: string[]): Choice[] => names.map((text) => ({ text, value: text }));
const has = (key: string) => (value: unknown) => isRecord(value) && value[key] !== undefined;

function ofProblem(section: Section, key: string, label: string, format?: Format, more?: More): Field {
  return { id: key, label, section, path: ['problem', key], format, ...more };
}

const SIDES: readonly (Choice & { readonly signal?: readonly [label: string, ...path: string[]] })[] = [
  { text: 'open' },
  { text: 'wall', value: 'wall' },
  {
    text: 'state',
    label: 'a given state',
    signal: ['state u(t)'],
    fits: (value) => !has('flow')(value) && !has('capacity')(value),
  },
  {
    text: 'flow',
    label: 'a given flow',
    value: {},
    signal: ['flow', 'flow'],
    fits: (value) => has('flow')(value) && !Object(value).queue,
  },
  {
    text: 'queue',
    label: 'a flow that queues outside',
    value: { queue: true },
    signal: ['flow', 'flow'],
    fits: has('flow'),
  },
  {
    text: 'capacity',
    label: 'an outlet with a capacity',
    value: {},
    signal: ['capacity', 'capacity'],
    fits: has('capacity'),
  },
];

function endFields(draft: Draft, side: 'left' | 'right'): Field[] {
  const name = side === 'left' ? 'Left' : 'Right';
  const path = ['problem', 'boundary', side];
  const menu: Field = { id: `${side}-kind`, label: `${name} end`, section: 'law', path, choices: SIDES };
  const [word, ...rest] = SIDES.find(({ text }) => text === textOf(draft, menu))?.signal ?? [];
  if (word === undefined) return [menu];
  // A state, a flow and a capacity have different units, so each keeps a text of its own.
  const id = [side, ...rest].join('-');
  const [label, slider] = [`${name} ${word}`, `${side} ${rest[0] ?? 'state'}`];
  return [
    menu,
    { id, label, section: 'law', path: [...path, ...rest], format: FORM, hint: SIGNAL, slider, ...NEEDED },
  ];
}

function interfaceFields(draft: Draft, row: number, index: number): Field[] {
  const prefix = rowPrefix(row);
  const at = `at x = ${draft.texts[`${prefix}x`] ?? ''}`;
  const field = (key: string, label: string, format?: Format, more?: More): Field => ({
    id: prefix + key,
    label,
    section: `interface${row}`,
    path: ['problem', 'interfaces', index, key],
    format,
    isExtra: true,
    ...more,
  });
  const signal = (key: string): More => ({ hint: SIGNAL, slider: `${key} ${at}` });
  return [
    field('x', 'Interface at x =', NUMBER, { isExtra: false, ...NEEDED }),
    field('capacity', 'Capacity', FORM, signal('capacity')),
    field('inflow', 'Inflow', FORM, signal('inflow')),
    field('priority', 'Priority of the inflow', NUMBER, { hint: '1', slider: `priority ${at}` }),
    field('exit', 'Share that exits', FORM, signal('exit')),
    field('parameters', 'Parameters from here on', PARAMETERS, { hint: 'lanes = 2', slider: at }),
    field('flux', 'Flux from here on', CURVE),
    field('storage', 'Storage from here on', CURVE),
    field('states', 'States from here on', STATES, { hint: '0, 1' }),
    field('rule', 'Rule', undefined, {
      choices: [{ text: 'default' }, ...named('demand-supply', 'viscous')],
    }),
  ];
}

const OPTIONS: Readonly<Record<string, string>> = {
  n: 'n',
  tolerance: 'Tolerance',
  cfl: 'CFL number',
  timeIndex: 'Time index',
};
const METHODS = Object.keys(OPTIONS_BY_METHOD);

function optionFields(part: 'options' | 'overlay', keys: readonly string[]): Field[] {
  const [section, prefix] = part === 'overlay' ? [part, 'overlay-'] : (['method', ''] as const);
  const place = (key: string) => ({ id: prefix + key, section, path: [part, key], ...HALF });
  const backends = [{ text: 'auto' }, ...named('wasm', 'ts')];
  return [
    ...keys.map((key) => ({ ...place(key), label: OPTIONS[key], format: NUMBER, hint: 'default' })),
    { ...place('backend'), label: 'Backend', choices: backends, isExtra: part === 'overlay' },
  ];
}

function methodFields(draft: Draft): Field[] {
  const overlays = [...METHODS, 'auto'].map((method) => ({
    text: method,
    value: { method },
    fits: (value: unknown) => isRecord(value) && (value.method ?? 'auto') === method,
  }));
  const menus: Field[] = [
    {
      id: 'method',
      label: 'Method',
      section: 'method',
      path: ['options', 'method'],
      choices: [{ text: 'auto' }, ...named(...METHODS)],
    },
    {
      id: 'overlay',
      label: 'Overlay',
      section: 'overlay',
      path: ['overlay'],
      choices: [{ text: 'none' }, ...overlays],
    },
  ];
  return menus.flatMap((menu) => {
    const method = textOf(draft, menu);
    const keys = METHODS.includes(method) ? OPTIONS_BY_METHOD[method] : Object.keys(OPTIONS);
    return method === 'none' ? [menu] : [menu, ...optionFields(menu.path[0] as 'options', keys)];
  });
}

const FLUX = ofProblem('data', 'flux', 'Flux f(u)', CURVE, { hint: 'u^2/2, or a name', ...NEEDED });
const INITIAL = ofProblem('data', 'initial', 'Initial data', FORM, NEEDED);
const DOMAIN = ofProblem('law', 'domain', 'Domain', INTERVAL, { hint: '0, 1', ...HALF });
const NAMES = ofProblem('law', 'parameters', 'Parameters', PARAMETERS, {
  hint: 'k = 2, a = 0.5',
  slider: '',
});
const UNTIL = ofProblem('law', 'until', 'Last time', LAST_TIME, { path: ['until'], ...HALF, ...NEEDED });
const ENDLESS: readonly Choice[] = [{ text: 'line' }, ...named('periodic')];

const ofView = (id: string, more: More): Field => ({ id, label: id, section: 'view', path: [id], ...more });

function scalarFields(draft: Draft): Field[] {
  const choices = [
    ...ENDLESS,
    { text: 'two ends', label: 'two ends, with states or flows', value: {}, fits: isRecord },
  ];
  const hasEnds = draft.texts.boundary === 'two ends';
  return [
    FLUX,
    INITIAL,
    DOMAIN,
    UNTIL,
    ofProblem('law', 'boundary', 'Boundary', undefined, { choices }),
    ...(hasEnds ? [...endFields(draft, 'left'), ...endFields(draft, 'right')] : []),
    NAMES,
    ofProblem('law', 'viscosity', 'Viscosity', NUMBER, { hint: '0', slider: 'viscosity', ...HALF }),
    ofProblem('law', 'coefficient', 'Coefficient a(x)', FORM, { hint: '1', ...HALF }),
    ofProblem('terms', 'storage', 'Storage m(u)', CURVE, { hint: 'u' }),
    ofProblem('terms', 'source', 'Source s(u, x, t)', FORM, { hint: '0', slider: 'source' }),
    ofProblem('terms', 'rate', 'Rate r(t)', FORM, { hint: '1', slider: 'rate' }),
    ofProblem('terms', 'states', 'States on which the model holds', STATES, { hint: '-inf, inf' }),
    ...draft.rows.flatMap((row, index) => interfaceFields(draft, row, index)),
    ...methodFields(draft),
    ofView('diagram', { choices: [{ text: 'characteristics' }, ...named('map')] }),
    ofView('trajectories', { choices: [{ text: 'off' }, { text: 'on', value: true }] }),
    ofView('column', { choices: [{ text: 'u' }, ...named('f', 'throughput', 'waiting')] }),
    ofView('place', { format: pointIn(1) }),
  ];
}

function planeFields(draft: Draft): Field[] {
  const choices = [{ text: 'stream function' }, { text: 'velocity', value: [], fits: Array.isArray }];
  const velocity = ['a', 'b'].map((name, k) =>
    ofProblem('law', `velocity-${name}`, `Velocity ${name}(x, y)`, FORM, {
      path: ['problem', 'velocity', k],
      ...NEEDED,
    }),
  );
  return [
    FLUX,
    INITIAL,
    ofProblem('law', 'velocity', 'The flow is given by its', undefined, { choices }),
    ...(draft.texts.velocity === 'velocity'
      ? velocity
      : [ofProblem('law', 'streamFunction', 'Stream function ψ(x, y)', FORM, NEEDED)]),
    ofProblem('law', 'inflow', 'Inflow', FORM, { hint: 'the initial value' }),
    { ...DOMAIN, format: RECTANGLE, hint: 'x0, x1, y0, y1', ...NEEDED },
    UNTIL,
    NAMES,
    ...optionFields('options', ['n']),
    ofView('place', { format: pointIn(2) }),
  ];
}

function systemFields({ texts }: Draft): Field[] {
  return [
    ofProblem('data', 'model', 'Model', undefined, { choices: named('rotational', 'planar') }),
    ...(texts.model === 'planar' ? [ofProblem('data', 'c', 'c', NUMBER, { slider: 'c', ...NEEDED })] : []),
    { ...INITIAL, label: 'Initial u', path: ['problem', 'initial', 0] },
    { ...INITIAL, id: 'initial-v', label: 'Initial v', path: ['problem', 'initial', 1] },
    DOMAIN,
    UNTIL,
    ofProblem('law', 'boundary', 'Boundary', undefined, { choices: ENDLESS }),
    NAMES,
    ...optionFields('options', ['n', 'tolerance']),
    ofView('place', { format: pointIn(1) }),
  ];
}

/** The fields that the draft's menus call for, with every extra one. A menu comes before the fields that it governs. */
export function fieldsOffered(draft: Draft): Field[] {
  return { scalar: scalarFields, plane: planeFields, system: systemFields }[draft.kind](draft);
}

export function fieldsInUse(draft: Draft): Field[] {
  return fieldsOffered(draft).filter(({ id, isExtra }) => !isExtra || id in draft.texts);
}
