import { slopeAt } from '../../assembly/scalar/polynomials/polynomial';
import { averagePolynomials, parameterAt, stateOfParameter } from '../../assembly/scalar/polynomials/queries';
import {
  cutShape,
  normalise,
  PLACES,
  PLAIN_TERMS,
  SHAPE_SIZE,
  STATES,
} from '../../assembly/scalar/polynomials/shape';
import { LIMITS } from '../core/limits';
import type { Interval } from '../core/types';
import type { Workspace } from '../kernels/workspace';
import { fitPieces, nodeValues, panelsBetween, resolvePanels } from './panel-fit';
import type { Query } from './profile';
import { Profile } from './profile';
import { SCRATCH, scratchIn } from './scratch';

/** Refitting one piece as plain ones costs about as much as this many roots. */
const REFIT_COST = 1000;
/** A refit is given up past this many plain pieces for each piece. A vertical tangent takes about half as many. */
const MOST_PARTS = 1000;

/** The shape of a straight piece. */
export const STRAIGHT: Float64Array = new Float64Array(SHAPE_SIZE);
for (const part of [PLACES, STATES]) normalise(STRAIGHT, part, 0);

/** A profile whose pieces are polynomial curves. assembly/scalar/polynomials/shape.ts describes their shapes. */
export class PolynomialProfile extends Profile {
  override readonly shapes: Float64Array;
  private plain?: Profile;

  constructor(x: Float64Array, left: Float64Array, right: Float64Array, shapes: Float64Array) {
    super(x, left, right);
    this.shapes = shapes;
  }

  /** du/dx, from the left at a breakpoint. */
  slopeAt(at: number): number {
    const { x, left, right, shapes } = this;
    const piece = this.pieceAt(at);
    if (piece === 0 || piece === x.length) return 0;
    const z = this.parameterAt(piece, at);
    const [run, rise] = [PLACES, STATES].map((part) => slopeAt(shapes, SHAPE_SIZE * (piece - 1) + part, z));
    return ((left[piece] - right[piece - 1]) * rise) / ((x[piece] - x[piece - 1]) * Math.max(run, 0)) || 0;
  }

  override withBreakpoints(x: Float64Array, left: Float64Array, right: Float64Array): Profile {
    return new PolynomialProfile(x, left, right, this.shapes);
  }

  override massAbove(reference: number, workspace: Workspace): number {
    const [from, to] = this.span;
    if (from === to) return 0;
    return workspace.scoped(() => {
      const [edges, mean] = [workspace.copy([from, to]), workspace.allocate(1)];
      workspace.kernels.averagePolynomials(
        ...this.upload(workspace),
        edges.handle,
        1,
        0,
        reference,
        scratchIn(workspace),
        mean.handle,
      );
      return mean.view()[0] * (to - from);
    });
  }

  override restrict(range: Interval): Profile {
    const { x, left, right } = super.restrict(range);
    const shapes = new Float64Array(SHAPE_SIZE * (x.length - 1));
    for (let k = 0, piece = this.pieceAfter(range[0]); k < x.length - 1; k++, piece++) {
      const isOuter = piece === 0 || piece === this.x.length;
      const at = SHAPE_SIZE * k;
      shapes.set(isOuter ? STRAIGHT : this.shapes.subarray(SHAPE_SIZE * (piece - 1), SHAPE_SIZE * piece), at);
      if (isOuter || (x[k] === this.x[piece - 1] && x[k + 1] === this.x[piece])) continue;
      const [start, end] = [x[k], x[k + 1]].map((place) => this.parameterAt(piece, place));
      for (const part of [at + PLACES, at + STATES]) cutShape(shapes, part, start, end, shapes, part);
    }
    return new PolynomialProfile(x, left, right, shapes);
  }

  override readyFor(queries: number, workspace: Workspace): Profile {
    if (queries < REFIT_COST * (this.x.length + 1) || this.span[0] === this.span[1]) return this;
    this.plain ??= this.refitted(workspace);
    return this.plain;
  }

  override values(workspace: Workspace): Query {
    const arrays = this.upload(workspace);
    let piece = 0;
    return (points, count, out) => {
      piece = workspace.kernels.samplePolynomials(...arrays, points.handle, count, piece, out.handle);
    };
  }

  override averages(workspace: Workspace): Query {
    const [arrays, scratch] = [this.upload(workspace), scratchIn(workspace)];
    let piece = 0;
    return (edges, count, out) => {
      piece = workspace.kernels.averagePolynomials(
        ...arrays,
        edges.handle,
        count,
        piece,
        0,
        scratch,
        out.handle,
      );
    };
  }

  protected override get kind(): Float64Array {
    return this.shapes;
  }

  protected override stateIn(piece: number, at: number): number {
    return stateOfParameter(
      this.shapes,
      this.left,
      this.right,
      this.x.length,
      piece,
      this.parameterAt(piece, at),
    );
  }

  protected override average(
    edges: Float64Array,
    guess: number,
    reference: number,
    mean: Float64Array,
  ): void {
    const { shapes, x, left, right } = this;
    averagePolynomials(shapes, x, left, right, x.length, edges, 1, guess, reference, SCRATCH, mean);
  }

  private parameterAt(piece: number, x: number): number {
    return parameterAt(this.shapes, this.x, this.x.length, piece, x);
  }

  /** The same function to round-off, as short polynomials in x. */
  private refitted(workspace: Workspace): Profile {
    return workspace.scoped(() => {
      const query = this.values(workspace);
      const valuesOn = nodeValues((points, count) => query(points, count, points), this.breaks);
      const most = Math.min(MOST_PARTS * this.x.length, LIMITS.polynomialPieces);
      const panels = resolvePanels(valuesOn, panelsBetween(this.x), { terms: PLAIN_TERMS, most }, workspace);
      return panels
        ? new PolynomialProfile(...fitPieces(valuesOn, panels, this.outerStates, workspace))
        : this;
    });
  }
}

/** A profile of whichever kind has these parts. */
export function profileOf({
  x,
  left,
  right,
  flux,
  shapes,
}: Pick<Profile, 'x' | 'left' | 'right' | 'flux' | 'shapes'>): Profile {
  return shapes ? new PolynomialProfile(x, left, right, shapes) : new Profile(x, left, right, flux);
}
