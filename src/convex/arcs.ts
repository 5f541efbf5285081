// From the data to a chain of arcs, on the line or periodic.
import { blockColumns, copyRows, eachBlock, held, type Rows } from '../approximation/blocks';
import { meanOfData } from '../approximation/mean';
import { areArcsOf, refinePieces, sampleFunction, statesOfProfile } from '../approximation/nodes';
import { checkResolution } from '../approximation/segments';
import { type States, settleStates } from '../approximation/states';
import type { Interval } from '../core/types';
import type { Oriented } from '../flux/analysis';
import { massProgram } from '../flux/arcs';
import type { Flux } from '../flux/flux';
import type { Job } from '../kernels/job';
import { inChunks, type Workspace } from '../kernels/workspace';
import type { DensityData } from '../problem/data';
import type { Setup } from '../problem/setup';
import { type Chain, chainSummation, cutChain, openChain } from './chain';
import { createFrame, type Frame, requireConvex } from './frame';
import { restoreMass, settleMean } from './periodic';
import { withPotentials } from './potentials';
import { type Framing, framed, type Glance, surveyed, surveyRange } from './survey';
import { constantSummation, type Summation } from './swept';

/** Nodes from one end of `span` to the other, with the states to which they are held. */
export interface Arcs extends Omit<Framing, 'sign'> {
  readonly oriented: Oriented;
  readonly nodes: Rows;
  readonly span: Interval;
}

export function lineChain({ oriented, nodes, span, ...framing }: Arcs): Chain {
  const frame = createFrame(oriented, framing.states);
  return openChain(frame, framed(nodes, { ...framing, sign: frame.sign }), span);
}

/** One more node, which repeats the first state at the period's end. */
function closed(nodes: Rows, place: number, state: number): Rows {
  const cells = nodes.cells + 1;
  return {
    cells,
    open: (workspace) => {
      const read = nodes.open(workspace);
      const own = blockColumns(2, cells, workspace);
      return (start, size) => {
        if (start + size < cells) return read(start, size);
        const overlap = Number(size === 1);
        read(start - overlap, size - 1 + overlap).forEach((column, k) => {
          copyRows(column.from(overlap), size, own[k]).view()[size] = k ? state : place;
        });
        return own;
      };
    },
  };
}

/** The same nodes after `nudgeStates`, which needs each one's neighbours. */
function nudged(nodes: Rows, share: number): Rows {
  const { cells } = nodes;
  return {
    cells,
    open: (workspace) => {
      const read = nodes.open(workspace);
      const [own] = blockColumns(1, cells, workspace);
      return (start, size) => {
        const from = Math.max(start - 1, 0);
        const count = Math.min(start + size + 1, cells) - from + 1;
        const [positions, states] = read(from, count - 1);
        copyRows(states, count, own);
        workspace.kernels.nudgeStates(positions.handle, own.handle, own.handle, count, share);
        return [positions.from(start - from), own.from(start - from)];
      };
    },
  };
}

function capacityOf(nodes: Rows, workspace: Workspace): number {
  return workspace.scoped(() => {
    const read = nodes.open(workspace);
    let sum = 0;
    inChunks(nodes.cells - 1, (start, size) => {
      const [positions, states] = read(start, size + 1).map(({ handle }) => handle);
      sum += workspace.kernels.nudgeCapacity(positions, states, states, size + 2);
    });
    return sum;
  });
}

/**
 * The chain of one period. The arcs are first given the true mean, since any error in it moves every
 * shock by t times as much. `nudged` is what that adds to the L1 error.
 */
export function periodicChain(
  { oriented, nodes: open, span, ...framing }: Arcs,
  trueMean: number,
  workspace: Workspace,
): Chain & { nudged: number } {
  const [{ sign }, { states: range }, [a, b]] = [oriented, framing, span];
  const frameAbout = (mean: number) => createFrame(oriented, { ...range, first: mean, last: mean });
  const wanted = settleMean(trueMean, range);
  const aimed = frameAbout(wanted);
  let nodes = closed(framed(open, { ...framing, sign }), b, sign * range.first);
  const summedIn = ({ flux, reference }: Frame): Rows => withPotentials(massProgram(flux, reference), nodes);
  let [summed, deficit] = [nodes, 0];
  const measure = (): number => {
    summed = held(summedIn(aimed), 3, workspace);
    eachBlock(summed, workspace, (columns, size) => {
      deficit = -columns[2].view()[size];
    });
    return deficit;
  };
  const roundOff = Number.EPSILON * (range.high - range.low) * (b - a);
  const moved = restoreMass(
    measure,
    () => capacityOf(nodes, workspace),
    (share) => {
      nodes = held(nudged(nodes, share), 2, workspace);
    },
    roundOff,
  );
  const isMet = Math.abs(deficit) <= 4 * roundOff;
  const frame = isMet ? aimed : frameAbout(settleMean(wanted - (sign * deficit) / (b - a), range));
  return {
    ...cutChain(frame, isMet ? summed : summedIn(frame), span, workspace),
    nudged: moved,
  };
}

/** Joins about `n` equally spaced samples of the data with arcs. */
export function arcsSummation(setup: Setup<DensityData>, n: number, firstJob: Job): Summation {
  const { law, domain, data } = setup;
  checkResolution(data.domain, n);
  const summation = (
    known: Pick<Arcs, 'seen' | 'assumed'>,
    nodesFor: (flux: Flux, states: States) => Rows,
    job: Job,
    glance?: Glance,
  ): Summation => {
    const states = settleStates(known.seen, law.flux);
    if (states.low === states.high) return constantSummation(data.domain[0], states.low);
    const oriented = requireConvex(law.flux, [states.low, states.high]);
    const arcs = { ...known, states, oriented, nodes: nodesFor(oriented.flux, states), span: data.domain };
    return chainSummation(
      domain.kind === 'periodic'
        ? periodicChain(arcs, meanOfData(data, arcs.nodes, n, job.workspace), job.workspace)
        : { ...lineChain(arcs), glance },
      job,
    );
  };
  if (data.kind === 'profile') {
    const { profile } = data;
    const refined = (flux: Flux, { first, last }: States): Rows =>
      refinePieces(profile, areArcsOf(profile, flux) ? 0 : n, (first + last) / 2, firstJob.workspace);
    return summation({ seen: statesOfProfile(profile) }, refined, firstJob);
  }
  return surveyed(setup, n, firstJob, (glance, job) => {
    const samples = sampleFunction(data, n, job.workspace);
    const [nodes, found] = surveyRange(samples, 2, glance, job.workspace);
    return summation({ seen: samples.seen, assumed: glance && found }, () => nodes, job, glance);
  });
}
