import type { SchemeName } from '../../core/types';
import {
  godunov,
  laxFriedrichs,
  laxWendroff,
  macCormack,
  richtmyer,
  upwind,
  upwindNonconservative,
} from './classic';
import { muscl } from './muscl';
import type { Scheme } from './scheme';
import { weno5 } from './weno';

export const SCHEMES: Readonly<Record<SchemeName, Scheme>> = {
  godunov,
  muscl,
  weno5,
  'lax-friedrichs': laxFriedrichs,
  'lax-wendroff': laxWendroff,
  richtmyer,
  maccormack: macCormack,
  upwind,
  'upwind-nonconservative': upwindNonconservative,
};

export function isScheme(name: string): name is SchemeName {
  return Object.hasOwn(SCHEMES, name);
}
