import { checkChoice, checkFields, checkInterval } from '../core/checks';
import type { Warning } from '../core/types';
import type { FluxModel } from '../flux/model';
import { readFlux } from '../flux/read-flux';
import { Parameters } from '../formula/parameters';
import type { InitialData } from './data';
import { readInitial } from './read-initial';

/** A problem that has passed every check that needs no sampling. It shares no array with the user. */
export interface Setup<Data extends InitialData = InitialData> {
  readonly model: FluxModel;
  readonly data: Data;
}

export function readProblem(problem: unknown, warnings: Warning[]): Setup {
  const fields = checkFields('problem', problem, ['flux', 'initial', 'domain', 'boundary', 'parameters']);
  checkChoice('boundary', fields.boundary ?? 'line', ['line']);
  const parameters = new Parameters(fields.parameters);
  const model = readFlux(fields.flux, parameters);
  const domain = fields.domain === undefined ? undefined : checkInterval('domain', fields.domain);
  const data = readInitial(fields.initial, { domain, parameters, warnings });
  parameters.checkAllUsed();
  return { model, data };
}
