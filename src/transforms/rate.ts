// Removes a rate: a method works on the clock τ = ∫r dt. A source or a viscosity acts while that clock stands still.
import { clockOf, onClock } from '../approximation/clock';
import { linksOf, type Setup } from '../problem/setup';
import { identity, type Transform } from './transform';

export function withoutRate(setup: Setup): Transform | undefined {
  const { rate, viscosity } = setup.law;
  if (rate === undefined || viscosity > 0 || linksOf(setup).some(({ source }) => source)) return undefined;
  const clock = clockOf(rate);
  return {
    ...identity(onClock(setup, clock)),
    clock,
    answer: (solve, budget, _, time) => {
      const [outcome, speed] = [solve(budget), clock.rateAt(time)];
      return {
        ...outcome,
        shocks: outcome.shocks.map((shock) => ({ ...shock, speed: speed * shock.speed + 0 })),
      };
    },
  };
}
