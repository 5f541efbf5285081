// How a stored thing is questioned: by the release that writes it, and again by every later one.

/** Plain JSON, in which a number that is not finite is a string and a missing value is null. */
export const plain = (value) =>
  JSON.parse(
    JSON.stringify(value ?? null, (_, part) => {
      if (ArrayBuffer.isView(part)) return Array.from(part);
      return typeof part === 'number' && !Number.isFinite(part) ? String(part) : part;
    }),
  );

/** A member's value, or with `args` the result of calling it. */
export const ask = (solution, member, args) => plain(args ? solution[member](...args) : solution[member]);

/** A few integrals of a link's scene, with its own options and with those of its overlay. */
export function sceneIntegrals({ solve, solve2d, solveSystem }, { scene, time }) {
  const { problem, options, overlay } = scene;
  if (Array.isArray(problem.domain[0])) return [solve2d(problem, time, options).integral()];
  const [from, to] = problem.domain;
  const edge = (k) => (from * (4 - k) + to * k) / 4;
  return [options, ...(overlay ? [overlay] : [])].flatMap((each) => {
    const solution = (problem.model ? solveSystem : solve)(problem, time, each);
    return [0, 1, 2, 3].flatMap((k) => solution.integral(edge(k), edge(k + 1)));
  });
}
