// Random sequences of what a user does, with an account of its own of what the fields should then say.
import fc from 'fast-check';
import { solve } from 'shockfront';

const WRONG = Symbol('wrong');

/** For each field, some texts and what they mean. The first is that of the page as it opens. */
const MEANINGS = {
  flux: { 'u^2/2': 'u^2/2', 'k*u^2': 'k*u^2', 'u*(1 - u)': 'u*(1 - u)', 'u^2/': WRONG, '': WRONG },
  initial: { 'sin(pi*x)/pi': 'sin(pi*x)/pi', 'x < 0.5': 'x < 0.5', '0.5': 0.5, 'sin(': WRONG, '': undefined },
  domain: { '0, 1': [0, 1], '-1, 2': [-1, 2], '0,5': [0, 5], '1': WRONG },
  parameters: { '': undefined, 'k = 2': { k: 2 }, 'k = 1, b = 3': { k: 1 }, 'k = 0,5': WRONG },
  until: { '3': 3, '2': 2, soon: WRONG },
};

const FILES = {
  'ramp.csv': { text: 'x,u\n0,1\n1,0\n', data: { x: [0, 1], u: [1, 0] }, domain: '0, 1' },
  'tent.csv': { text: 'x,u\n-1,0\n0,0.5\n2,0\n', data: { x: [-1, 0, 2], u: [0, 0.5, 0] }, domain: '-1, 2' },
  'row.csv': { text: 'x,u\n1,2\n' },
  'other.json': { text: '{"name": "mine"}' },
};

const pick = (values) => fc.constantFrom(...values);
const edit = pick(
  Object.entries(MEANINGS).flatMap(([id, texts]) => Object.keys(texts).map((text) => ['type', id, text])),
);
/** Most texts are right, or few sequences would end in a problem to solve. */
const goodEdit = edit.filter(([, id, text]) => MEANINGS[id][text] !== WRONG);

export const sequences = (length) =>
  fc.array(
    fc.oneof(
      { arbitrary: goodEdit, weight: 4 },
      edit,
      pick(Object.entries(FILES).map(([name, { text }]) => ['drop', name, text])),
      pick(['line', 'periodic'].map((choice) => ['choose', 'boundary', choice])),
      pick(['0.5', '1', '1.75'].map((time) => ['time', time])),
      { arbitrary: pick([['undo'], ['undo'], ['redo'], ['cancel'], ['theme'], ['wait']]), weight: 4 },
    ),
    { minLength: length, maxLength: length },
  );

export class Account {
  now = {
    texts: {
      flux: 'u^2/2',
      initial: 'sin(pi*x)/pi',
      domain: '0, 1',
      parameters: '',
      until: '3',
      boundary: 'line',
    },
    data: undefined,
  };
  time = '1.8';
  past = [];
  future = [];

  /** False if the step changes nothing, as when a field is given the text that it has. */
  isChange([verb, id, text]) {
    return !['type', 'choose'].includes(verb) || this.now.texts[id] !== text;
  }

  take([verb, id, text]) {
    const { texts, data } = this.now;
    const change = (next) => {
      this.past.push(this.now);
      [this.now, this.future] = [next, []];
    };
    const file = verb === 'drop' ? FILES[id] : undefined;
    if (verb === 'type' || verb === 'choose') change({ texts: { ...texts, [id]: text }, data });
    if (file?.data) change({ texts: { ...texts, initial: '', domain: file.domain }, data: file.data });
    if (verb === 'time') this.time = id;
    const [from, to] = { undo: [this.past, this.future], redo: [this.future, this.past] }[verb] ?? [[]];
    if (from.length === 0) return;
    to.push(this.now);
    this.now = from.pop();
  }

  /** A fresh solve of what the fields say, if they state a problem. */
  solution() {
    const { texts, data } = this.now;
    const { until, parameters, ...fields } = Object.fromEntries(
      Object.keys(MEANINGS).map((id) => [id, MEANINGS[id][texts[id]]]),
    );
    const problem = { ...fields, initial: fields.initial ?? data, boundary: texts.boundary };
    const usesK = texts.flux.includes('k');
    const isWrong = [until, parameters, ...Object.values(problem)].includes(WRONG);
    if (isWrong || problem.initial === undefined || (usesK && !parameters)) return undefined;
    return solve(usesK ? { ...problem, parameters } : problem, Number(this.time));
  }
}
