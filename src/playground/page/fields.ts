// The form's fields: how each shows its part of a scene, and reads it back.
import { checkPositive, type Fields, invalid, isRecord } from '../../core/checks';
import { readJson } from '../../io/json';
import { formulaOrJson, parseInterval, parseList, parseNumber, parseParameters } from '../../io/typed';
import { type Kind, kindOf, type Scene } from '../scene';

export interface Field {
  readonly id: string;
  readonly label: string;
  readonly section: 'law' | 'more' | 'method' | 'overlay';
  /** The values of a menu. */
  readonly choices?: readonly string[];
  readonly hint?: string;
  readonly isHalf?: boolean;
  isShown(scene: Scene): boolean;
  get(scene: Scene): unknown;
  set(scene: Scene, text: string): Scene;
}

type Part = 'problem' | 'options' | 'overlay';
type Reader = (name: string, text: string, scene: Scene) => unknown;

const without = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
const changed = (scene: Scene, part: Part, change: Fields): Scene => ({
  ...scene,
  [part]: without({ ...scene[part], ...change }),
});
const of =
  (...kinds: Kind[]) =>
  (scene: Scene) =>
    kinds.includes(kindOf(scene));

const form: Reader = (name, text) =>
  /^[+-]?[\d.]+$/.test(text) ? parseNumber(name, text) : formulaOrJson(name, text);
const pair: Reader = (name, text, scene) =>
  text.startsWith('[') ? readJson(name, text) : parseList(name, text).map((part) => form(name, part, scene));
const sidesOf = ({ problem }: Scene): Fields | undefined =>
  isRecord(problem.boundary) ? problem.boundary : undefined;

/** A field that is one entry of the problem or of some options. Left empty, it removes the entry, and any `rivals` of it. */
function entry(
  part: Part,
  key: string,
  read: Reader,
  rest: Pick<Field, 'label' | 'section' | 'isShown'> & Partial<Field>,
  rivals: readonly string[] = [],
): Field {
  return {
    id: part === 'overlay' ? `overlay-${key}` : key,
    get: (scene) => scene[part]?.[key],
    set: (scene, text) =>
      changed(
        scene,
        part,
        text === ''
          ? { [key]: undefined }
          : {
              ...Object.fromEntries(rivals.map((rival) => [rival, undefined])),
              [key]: read(key, text, scene),
            },
      ),
    ...rest,
  };
}

function side(key: 'left' | 'right'): Field {
  return {
    id: key,
    label: key === 'left' ? 'Left state' : 'Right state',
    section: 'law',
    hint: 'open',
    isHalf: true,
    isShown: (scene) => sidesOf(scene) !== undefined,
    get: (scene) => sidesOf(scene)?.[key],
    set: (scene, text) =>
      changed(scene, 'problem', {
        boundary: without({ ...sidesOf(scene), [key]: text === '' ? undefined : form(key, text, scene) }),
      }),
  };
}

const readDomain: Reader = (name, text, scene) => {
  if (kindOf(scene) !== 'plane') return parseInterval(name, text);
  const ends = parseList(name, text).map((end) => parseNumber(name, end));
  if (ends.length !== 4) throw invalid(name, 'x0, x1, y0, y1', text);
  return [ends.slice(0, 2), ends.slice(2)];
};

const all = (): boolean => true;
const hasOverlay = (scene: Scene): boolean => scene.overlay !== undefined;
/** The options that each method takes. The build copies them from the table of methods, so that the page holds no solver. */
declare const OPTIONS_BY_METHOD: Readonly<Record<string, readonly string[]>>;
const OPTIONS = OPTIONS_BY_METHOD;
const METHODS = Object.keys(OPTIONS);

export const FIELDS: readonly Field[] = [
  entry('problem', 'model', (_, text) => text, {
    label: 'Model',
    section: 'law',
    choices: ['rotational', 'planar'],
    isShown: of('system'),
    set: (scene, model) => changed(scene, 'problem', { model, c: model === 'planar' ? 1 : undefined }),
  }),
  entry('problem', 'c', parseNumber, {
    label: 'c',
    section: 'law',
    isShown: ({ problem }) => problem.model === 'planar',
  }),
  entry('problem', 'flux', formulaOrJson, {
    label: 'Flux f(u)',
    section: 'law',
    hint: 'u^2/2, or a name',
    isShown: of('scalar', 'plane'),
  }),
  entry(
    'problem',
    'initial',
    (name, text, scene) => (kindOf(scene) === 'system' ? pair : form)(name, text, scene),
    { label: 'Initial data', section: 'law', isShown: all },
  ),
  entry(
    'problem',
    'velocity',
    pair,
    { label: 'Velocity a, b', section: 'law', hint: '-y, x', isShown: of('plane') },
    ['streamFunction'],
  ),
  entry(
    'problem',
    'streamFunction',
    form,
    { label: 'or stream function', section: 'law', isShown: of('plane') },
    ['velocity'],
  ),
  entry('problem', 'inflow', form, {
    label: 'Inflow',
    section: 'law',
    hint: 'the initial value',
    isShown: of('plane'),
  }),
  entry('problem', 'domain', readDomain, {
    label: 'Domain',
    section: 'law',
    isHalf: true,
    isShown: all,
    set: (scene, text) => changed(scene, 'problem', { domain: readDomain('domain', text, scene) }),
  }),
  {
    id: 'until',
    label: 'Last time',
    section: 'law',
    isHalf: true,
    isShown: all,
    get: ({ until }) => until,
    set: (scene, text) => ({
      ...scene,
      until: checkPositive('The last time', parseNumber('The last time', text)),
    }),
  },
  {
    id: 'boundary',
    label: 'Boundary',
    section: 'law',
    choices: ['line', 'periodic', 'two ends'],
    isShown: of('scalar', 'system'),
    get: (scene) => (sidesOf(scene) ? 'two ends' : (scene.problem.boundary ?? 'line')),
    set: (scene, text) => changed(scene, 'problem', { boundary: text === 'two ends' ? {} : text }),
  },
  side('left'),
  side('right'),
  entry('problem', 'parameters', (name, text) => parseParameters(name, parseList(name, text)), {
    label: 'Parameters',
    section: 'more',
    hint: 'k = 2, a = 0.5',
    isShown: all,
    get: ({ problem: { parameters } }) =>
      isRecord(parameters)
        ? Object.entries(parameters).map(([name, value]) => `${name} = ${value}`)
        : parameters,
  }),
  entry('problem', 'viscosity', parseNumber, {
    label: 'Viscosity',
    section: 'more',
    hint: '0',
    isHalf: true,
    isShown: of('scalar'),
  }),
  entry('problem', 'coefficient', form, {
    label: 'Coefficient a(x)',
    section: 'more',
    hint: '1',
    isHalf: true,
    isShown: of('scalar'),
  }),
  {
    id: 'method',
    label: 'Method',
    section: 'method',
    choices: ['auto', ...METHODS],
    isShown: of('scalar'),
    get: ({ options }) => options.method ?? 'auto',
    set: (scene, method) => ({ ...scene, options: { method } }),
  },
  entry(
    'options',
    'n',
    parseNumber,
    { label: 'n', section: 'method', hint: 'default', isHalf: true, isShown: all },
    ['tolerance'],
  ),
  entry(
    'options',
    'tolerance',
    parseNumber,
    {
      label: 'or tolerance',
      section: 'method',
      hint: 'default',
      isHalf: true,
      isShown: of('scalar', 'system'),
    },
    ['n'],
  ),
  {
    id: 'overlay',
    label: 'Overlay',
    section: 'overlay',
    choices: ['none', ...METHODS],
    isShown: of('scalar'),
    get: ({ overlay }) => overlay?.method ?? 'none',
    set: (scene, method) => {
      const size = OPTIONS[method]?.includes('n') === false ? {} : { n: scene.overlay?.n ?? 50 };
      return { ...scene, overlay: method === 'none' ? undefined : { method, ...size } };
    },
  },
  entry('overlay', 'n', parseNumber, {
    label: 'Its n',
    section: 'overlay',
    isHalf: true,
    isShown: hasOverlay,
  }),
  entry('overlay', 'cfl', parseNumber, {
    label: 'Its CFL number',
    section: 'overlay',
    hint: 'default',
    isHalf: true,
    isShown: (scene) => Boolean(OPTIONS[String(scene.overlay?.method)]?.includes('cfl')),
  }),
];
