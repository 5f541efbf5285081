// Interfaces and sources that leave the answer as it was, so that the sharp oracles of the plain law still serve.
import { compile } from '../source';
import { tidy } from './random';

/** f(λu) = λ^degree f(u), for λ > 0. */
export function drawHomogeneous(random) {
  const [text, slope, degree, more] = random.pick([
    ['u^2/2', 'u', 2],
    ['u^3', '3*u^2', 3, { inflections: [0] }],
    ['u*abs(u)', '2*abs(u)', 2, { inflections: [0] }],
    ['abs(u)^1.5', '1.5*sign(u)*abs(u)^0.5', 1.5],
    ['max(u, -u/2)', 'u < 0 ? -0.5 : 1', 1, { kinks: [0] }],
  ]);
  const [f, df] = [text, slope].map((each) => compile('u', each));
  return { form: 'formula', fields: { flux: text }, f, df, span: [-1, 1], degree, ...more };
}

/**
 * With s = u E'/E, u is E(t) times the plain solution at the time ∫E^(degree − 1) dt. Here E^(degree − 1) is 1 + a bump that has
 * no mean and is 0 at both ends, so both changes have come to nothing by `time`.
 */
function returningSource(random, { flux: { degree }, time }) {
  const [z, height] = [`(t/${time})`, random.sign() * random.between(1, 12)];
  const [bump, slope] = [`${z}^2*(1 - ${z})*(${z} - 0.6)`, `${z}*(4.8*${z} - 4*${z}^2 - 1.2)/${time}`];
  return `u*(${height / (degree - 1 || 1)})*${slope}/(1 + (${height})*${bump})`;
}

/** Undefined if the case does not lend itself. */
export function disguised(random, made) {
  const { problem, options, domain, extent, flux, time, scale, data, law, coefficient } = made;
  const isLarge =
    data.nodes.length > 1000 ||
    law.kinks.length > 200 ||
    made.ends.some((end) => end?.signal.nodes.length > 1000);
  const fastest = Math.max(...law.slopes.map(({ u }) => Math.abs(u)));
  const isLate = fastest * time > 5 * coefficient.toY(domain[1]);
  if (made.earlier || time === 0 || isLarge || isLate || (flux.degree && extent === 'bounded'))
    return undefined;
  const fields = {};
  if (flux.degree) fields.source = returningSource(random, made);
  if (!flux.degree || random.chance(0.2)) {
    const shares = new Set(Array.from({ length: random.whole(1, 3) }, () => random.whole(1, 19) / 20));
    if (extent === 'periodic') shares.add(0);
    fields.interfaces = [...shares].map((share) => ({
      x: domain[0] + share * (domain[1] - domain[0]),
      rule: 'viscous',
    }));
  }
  const tolerance = Math.max(
    options.tolerance ?? 0,
    tidy(scale * random.decades(flux.degree ? 2e-5 : 1e-6, 1e-3)),
  );
  const method = random.chance(0.7) ? { method: 'front-tracking' } : {};
  return {
    ...made,
    problem: { ...problem, ...fields },
    options: { ...(options.backend && { backend: options.backend }), ...method, tolerance },
    isDisguised: true,
  };
}
