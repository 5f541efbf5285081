import type { Backend, Trial } from './jobs';
import type { Worker } from './processes';
import type { Row } from './report';

/** A part of the benchmark. `isQuick` leaves out its longest cases. */
export interface Part {
  /** Prints its tables, and returns its targets. There is a worker for each backend. */
  run(workers: readonly Worker[], isQuick: boolean): Row[] | Promise<Row[]>;
  /** What `--against` times: by default on both backends, and in two rounds, or four if it is not quick. */
  readonly comparison?: {
    trials(isQuick: boolean, backend: Backend): Trial[];
    readonly backends?: readonly Backend[];
    /** How many times as many rounds it takes, where one job is a single short run. */
    readonly repeats?: number;
  };
}
