// A negative coefficient is a positive one with the opposite flux: a f(u)_x = (−a)(−f(u))_x.

import type { Sign } from '../flux/flux';
import { reversedModel } from '../flux/model';
import { mapEnds, mapLinks, type Setup } from '../problem/setup';
import { identity, type Transform } from './transform';

const opposite = (sign: Sign): Sign => (sign === 1 ? -1 : 1);

export function positiveCoefficient({ law, domain, data }: Setup): Transform | undefined {
  const { coefficient } = law;
  // It must keep one sign, so any place tells which. The second serves where the first is 0 or NaN.
  const [a, b] = domain.interval;
  if (
    coefficient === undefined ||
    !(coefficient.sign * (coefficient.valueAt(a) || coefficient.valueAt(a + 0.382 * (b - a))) < 0)
  )
    return undefined;

  const { interfaces, ...reversed } = mapLinks(law, ({ flux }) => ({ flux: reversedModel(flux) }));
  const inner = {
    law: {
      ...reversed,
      interfaces: interfaces?.map((each) => ({ ...each, flowSign: opposite(each.flowSign) })),
      coefficient: { ...coefficient, sign: opposite(coefficient.sign) },
    },
    domain: mapEnds(domain, (end) => (end.flowSign ? { ...end, flowSign: opposite(end.flowSign) } : end)),
    data,
  };
  return { ...identity(inner), flowSign: -1 };
}
