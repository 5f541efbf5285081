// Bornemann's method: an adaptive fit of similarity arcs, evolved exactly by the Lax–Hopf formula.
import { fittedPlan } from '../convex/fitted-plan';
import { type Method, objectToViscosityOrEnds } from '../plan/method';

export const laxHopf: Method = {
  options: ['tolerance'],
  objection: objectToViscosityOrEnds,
  suits: (_, { n }) => n === undefined,
  discretize: (setup, { budget }, job) => fittedPlan(setup, budget, job),
};
