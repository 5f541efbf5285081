// A source is a sum of terms g(u) X(x) T(t). It is { form, given, terms }, and each term is { g, place, time, slope }: the text
// of g, the profiles X and T if it has them, and the greatest |g'|.
import { monotoneNodes } from '../numerics';
import { compile, literal } from '../source';
import { tidy } from './random';
import { drawShape } from './shapes';

/** A function is seen only at the nodes and the steps, so its features are broad. */
const NARROWEST = { formula: 1e-5, function: 0.02 };

/** In z, which runs from 0 to 1 over the states. None drives z out of them. */
const KEEPING = {
  decay: (z) => `-${z}`,
  filling: (z) => `(1 - ${z})`,
  relaxing: (z, level) => `(${level} - ${z})`,
  logistic: (z) => `${z}*(1 - ${z})`,
  quadratic: (z) => `-(${z}^2)`,
  bistable: (z, level) => `${z}*(1 - ${z})*(${z} - ${level})`,
  threshold: (z, level) => `-max(0, ${z} - ${level})`,
};
/** These take u above the data. */
const GROWING = { rain: () => '1', growth: (z) => z };

function drawFactor(random, variable, span, form) {
  const shape = drawShape(random, { variable, span, narrowest: NARROWEST[form] });
  const at = compile(variable, `+(${shape.js})`);
  return { ...shape, at, nodes: monotoneNodes(at, span, shape.marks) };
}

/** `low` and `width` are texts, so that they may be a link's parameters. */
export function drawSource(random, { domain, extent, time, low, width, mayGrow, mayBeFunction }) {
  const form = mayBeFunction && random.chance(0.15) ? 'function' : 'formula';
  const z = `((u - ${literal(low)})/${width})`;
  const terms = Array.from({ length: random.pick([1, 1, 2]) }, () => {
    const kinds = mayGrow && random.chance(0.6) ? GROWING : KEEPING;
    const kind = random.pick(Object.keys(kinds));
    const isStiff = ['decay', 'relaxing'].includes(kind) && random.chance(0.15);
    const strength = random.decades(...(isStiff ? [10, 300] : [0.03, kinds === GROWING ? 1 : 5]));
    const slope = tidy(strength / time);
    return {
      kind: isStiff ? 'stiff' : kind,
      g: `${slope}*${width}*(${kinds[kind](z, random.between(0.2, 0.8))})`,
      place: random.chance(0.45) ? drawFactor(random, 'x', domain, form) : undefined,
      time: random.chance(0.35) ? drawFactor(random, 't', [0, time], form) : undefined,
      slope,
      growth: kinds === GROWING ? strength : 0,
    };
  });
  // On the line it stays as it is at the domain's ends, as the data does.
  const held = extent === 'line' ? `min(max(x, ${domain[0]}), ${domain[1]})` : 'x';
  const textOf = (key) =>
    terms
      .map(({ g, place, time: clock }) =>
        [g, place?.[key].replace(/\bx\b/g, held), clock?.[key]]
          .flatMap((text) => (text ? `(${text})` : []))
          .join('*'),
      )
      .join(' + ');
  return { form, terms, given: form === 'formula' ? textOf('text') : compile('u, x, t', textOf('js')) };
}
