// The viscous potential under any flux, from two grids. The greatest difference between them is the doubt.
import { viscousPotentials } from '../../support/viscous-grid';
import { ascending, evenly, extentOf, interpolant, monotoneNodes, reachOf } from '../numerics';
import { initialPotential } from './cole-hopf';

/** In the domain, on the coarser grid. */
const CELLS = 100;

export function viscousGridOracle(model) {
  const { extent, length, time, law, ends, outer, viscosity, domain } = model;
  const fastest = reachOf(extentOf(law.slopes.map(({ u }) => u)));
  const added =
    extent === 'line' ? Math.ceil((CELLS * (fastest * time + 9 * Math.sqrt(viscosity * time))) / length) : 0;
  const span = [(-added * length) / CELLS, length + (added * length) / CELLS];
  const initial = initialPotential(model);
  const held = outer.map((state) => ({ stateAt: () => state }));
  const given = ends.map(
    (end) => end && { isFlow: end.isFlow, stateAt: (t) => end.toState(end.signal.at(t)) },
  );
  const stops = ends.flatMap((end) => end?.signal.nodes.map(({ x }) => x) ?? []);
  const problem = {
    f: law.f,
    fastest,
    turns: monotoneNodes(law.f, law.range, law.kinks).map(({ x }) => x),
    viscosity,
    domain: span,
    massTo: initial,
    ends: { line: held, bounded: given }[extent],
    stops: ascending([...stops.filter((t) => t > 0 && t < time), time]),
  };
  const [coarse, fine] = [1, 2].map((times) => {
    const cells = times * (CELLS + 2 * added);
    return interpolant(evenly(span, cells), viscousPotentials(problem, cells));
  });
  const gaps = evenly(span, 2 * (CELLS + 2 * added)).map((y) => fine(y) - coarse(y));
  // An open end lets in for ever the state that the data has there, which may be in a feature that both grids miss.
  const hidden = ends.map((end, side) => {
    const [from, to] = side ? [length * (1 - 2 / CELLS), length] : [0, (2 * length) / CELLS];
    const near = model.mass.nodes.filter(
      ({ x }) => x - domain[0] >= from - 1e-9 * length && x - domain[0] <= to + 1e-9 * length,
    );
    const [low, high] = extentOf(near.map(({ u }) => u));
    return end ? 0 : fastest * time * (high - low);
  });
  const doubt = 2 * reachOf(extentOf(gaps)) + Math.max(0, ...hidden);
  const potentialAt = (y) => {
    const inside = Math.min(Math.max(y, span[0]), span[1]);
    return { value: fine(inside) + (y - inside) * outer[Number(y > inside)], doubt };
  };
  return { potentialAt, landings: [], points: 60 };
}
