// Arrays as a table: the rows or the columns of one, or several named ones with perhaps an axis of time.
import { describe, suggest } from '../../core/text';
import type { NumericArray } from '../contents';
import { fileError } from '../text';
import { runsOneWay } from './numbers';
import type { TableOptions } from './options';
import {
  EDGES,
  FRAME_TIMES,
  isReference,
  NO_SIGN,
  POSITION,
  type Role,
  signOf,
  VALUE,
  WHOLE_NAME,
  WIDTHS,
  wholeName,
} from './roles';
import { type Column, listed, type Table, timesBeside } from './table';
import type { Purpose } from './text-table';

const axesOf = ({ shape }: NumericArray): number[] => shape.filter((size) => size !== 1);
const shapeOf = ({ shape }: NumericArray): string => `(${shape.join(', ')})`;
/** The field of a MATLAB struct is known by its own name. */
const ownName = ({ name }: NumericArray): string => name.slice(name.lastIndexOf('.') + 1);
const isNamed = (array: NumericArray, names: readonly string[]): boolean =>
  names.includes(wholeName(ownName(array)));

const isEdges = (array: NumericArray, cells: number): boolean =>
  axesOf(array).join() === String(cells + 1) && isNamed(array, [...EDGES, 'x']);

/** The values of a matrix that have one index along `axis`. */
function slice(array: NumericArray, axis: number, index: number): Float64Array {
  const { values } = array;
  const [rows, width] = axesOf(array);
  if (axis === 0) return values.subarray(index * width, (index + 1) * width);
  const column = new Float64Array(rows);
  for (let row = 0; row < rows; row++) column[row] = values[row * width + index];
  return column;
}

/** One array. Its columns lie along the axis that has one for each role, or else along the shorter. */
function matrixTable(name: string, array: NumericArray, { roles }: Purpose): Table {
  const { shape, values } = array;
  const axes = axesOf(array);
  if (axes.length > 2 || values.length === 0)
    throw fileError(
      name,
      `its shape is ${shapeOf(array)}, but a table has one or two axes, and some values. Save one row of it.`,
    );
  if (axes.length < 2)
    return {
      name,
      part: 'column',
      shape,
      columns: [{ number: 1, names: [], kind: 'number', cells: values }],
    };
  let axis = axes.includes(roles.length) ? axes.indexOf(roles.length) : Number(axes[1] < axes[0]);
  if (axes[0] === roles.length && axes[1] === roles.length) {
    const fitting = [0, 1].filter((each) => runsOneWay({ cells: slice(array, each, 0) }, true));
    // A run of two values has always had x in its first row.
    if (fitting.length === 2 && roles[1] !== VALUE)
      throw fileError(
        name,
        `its shape is ${shapeOf(array)}, so its rows and its columns fit equally. Save it as text, or as named arrays.`,
      );
    axis = fitting[0] ?? 0;
  }
  const columns = Array.from(
    { length: axes[axis] },
    (_, k): Column => ({ number: k + 1, names: [], kind: 'number', cells: slice(array, axis, k) }),
  );
  return { name, part: axis === 0 ? 'row' : 'column', shape, columns };
}

/** A coordinate that `meshgrid` has repeated, as a vector that shows by its shape along which axis it runs. */
function withoutRepeats(array: NumericArray): NumericArray {
  const axes = axesOf(array);
  if (axes.length !== 2 || !isNamed(array, [...FRAME_TIMES, ...POSITION.names])) return array;
  const { values } = array;
  if (values.every((value, k) => value === values[k % axes[1]]))
    return { ...array, shape: [1, axes[1]], values: slice(array, 0, 0) };
  const isByRow = values.every((value, k) => value === values[k - (k % axes[1])]);
  return isByRow ? { ...array, shape: [axes[0], 1], values: slice(array, 1, 0) } : array;
}

/** Each matrix that has an axis for `times`, at the one time of them that is wanted. */
function atTime(
  name: string,
  arrays: readonly NumericArray[],
  times: NumericArray,
  index: () => number,
): NumericArray[] {
  const count = times.values.length;
  const places = arrays.find(
    (array) => axesOf(array).length === 1 && signOf(ownName(array), POSITION) >= WHOLE_NAME,
  );
  return arrays.flatMap((array) => {
    const axes = axesOf(array);
    if (array === times) return [];
    if (axes.length !== 2 || !axes.includes(count)) return [array];
    let axis = axes.indexOf(count);
    if (axes[0] === axes[1]) {
      if (times.shape.length !== 2 || places?.shape.length !== 2 || places.shape[0] === times.shape[0])
        throw fileError(
          name,
          `${describe(array.name)} has the shape ${shapeOf(array)}, so either axis may be that of ${describe(times.name)}. Save one time, or save the times as a column and the places as a row, or the reverse, to match it.`,
        );
      axis = times.shape.indexOf(count);
    }
    const values = slice(array, axis, index());
    return [{ name: array.name, shape: [values.length], values }];
  });
}

/** The vectors that belong with the values: all, if they have one length. */
function vectorsOf(
  name: string,
  arrays: readonly NumericArray[],
  roles: readonly Role[],
  chosen: NumericArray | undefined,
  hasColumns: boolean,
): NumericArray[] {
  const vectors = arrays.filter((array) => axesOf(array).length === 1);
  const isFor = (role: Role) => (array: NumericArray) => signOf(ownName(array), role) > NO_SIGN;
  const lengthsOf = (some: readonly NumericArray[]): number[] => [
    ...new Set(some.map(({ values }) => values.length)),
  ];
  const [length] =
    [chosen ? [chosen] : [], ...roles.toReversed().map((role) => vectors.filter(isFor(role))), vectors]
      .map(lengthsOf)
      .find((lengths) => lengths.length === 1) ?? [];
  if (length === undefined)
    throw fileError(
      name,
      `it is not clear which of its arrays to read: ${listed(arrays.map((array) => `${array.name} ${shapeOf(array)}`))}. Choose with --variable.`,
    );
  const fitting = vectors.filter((array) => array.values.length === length);
  if (hasColumns) return fitting;
  const isKey = (array: NumericArray): boolean =>
    roles.length > 1 && signOf(ownName(array), roles[0]) >= WHOLE_NAME;
  const misfit = fitting.some(isKey)
    ? undefined
    : vectors.find((array) => isKey(array) && !isEdges(array, length));
  if (misfit)
    throw fileError(
      name,
      `${describe(misfit.name)} has ${misfit.values.length} entries, but ${describe(fitting[0].name)} has ${length}. Save one for each value, or choose with --columns.`,
    );
  if (chosen === undefined) return fitting;
  // Beside a chosen array, the others are only read if their names say what they are.
  const isKnown = (array: NumericArray): boolean =>
    array === chosen ||
    roles.slice(0, -1).some((role) => isFor(role)(array)) ||
    isNamed(array, [...FRAME_TIMES, ...WIDTHS]);
  const unnamed = fitting.find(
    (array) =>
      !isKnown(array) && !isFor(roles[roles.length - 1])(array) && runsOneWay({ cells: array.values }, true),
  );
  if (unnamed && roles.length > 1 && !fitting.some(isFor(roles[0])))
    throw fileError(
      name,
      `${describe(unnamed.name)} may hold ${roles[0].key}. Say with --columns ${unnamed.name},${chosen.name}, or with --columns ${chosen.name} that it does not.`,
    );
  return fitting.filter(isKnown);
}

/** A vector that matches an axis comes first. One number called T is as often a final time, or a temperature. */
function findTimes(arrays: readonly NumericArray[]): NumericArray | undefined {
  const named = arrays.filter((array) => axesOf(array).length < 2 && isNamed(array, FRAME_TIMES));
  const axes = new Set(arrays.flatMap((array) => (axesOf(array).length === 2 ? axesOf(array) : [])));
  return named.find(({ values }) => axes.has(values.length)) ?? named.find((array) => ownName(array) !== 'T');
}

/** `variable` names the array of values, or the one that holds the whole table. */
export function arrayTable(
  name: string,
  given: readonly NumericArray[],
  purpose: Purpose,
  { variable, columns }: TableOptions,
): Table {
  const { roles, pickTime } = purpose;
  if (variable !== undefined && !given.some((array) => array.name === variable))
    throw fileError(
      name,
      `it has no array of real numbers called ${describe(variable)}. ${suggest(
        variable,
        given.slice(0, 40).map((array) => array.name),
      )}`,
    );
  if (given.length === 1 && (given[0].name === '' || axesOf(given[0]).length > 1))
    return matrixTable(name, given[0], purpose);

  let arrays = given.map((array) => (array.name === variable ? array : withoutRepeats(array)));
  const isWanted = (array: NumericArray): boolean => array.name === (variable ?? array.name);
  const times = pickTime && findTimes(arrays);
  let index = times?.values.length === 1 ? 0 : undefined;
  const hasTimeAxis = (array: NumericArray): boolean =>
    axesOf(array).length === 2 && axesOf(array).includes(times?.values.length ?? 0);
  if (times && (index === 0 || arrays.filter(isWanted).some(hasTimeAxis)))
    arrays = atTime(name, arrays, times, () => (index ??= pickTime(name, times.values)));
  const time = index === undefined ? undefined : times?.values[index];
  const unreadBeside = (read: ReadonlySet<NumericArray | undefined>): string[] => [
    ...arrays.filter((array) => !read.has(array)).map((array) => describe(array.name)),
    ...(time !== undefined && times ? timesBeside(times.values.length) : []),
  ];

  const wanted = arrays.filter(
    (array) => isWanted(array) && (variable !== undefined || axesOf(array).length > 0),
  );
  if (wanted.length === 1 && axesOf(wanted[0]).length !== 1)
    return {
      ...matrixTable(`${name}, ${describe(wanted[0].name)}`, wanted[0], purpose),
      time,
      unread: unreadBeside(new Set(wanted)),
    };
  const chosen = variable === undefined ? undefined : wanted[0];
  const vectors = vectorsOf(name, arrays, roles, chosen, columns !== undefined);
  const length = vectors[0].values.length;
  // A matrix of values must not be passed over for a vector that happens to fit.
  const rival = chosen
    ? undefined
    : arrays.find((array) => axesOf(array).length > 1 && axesOf(array).includes(length));
  if (rival && !vectors.some((array) => signOf(ownName(array), roles[roles.length - 1]) >= WHOLE_NAME))
    throw fileError(
      name,
      `${describe(rival.name)} has the shape ${shapeOf(rival)}, and no array t gives the times of one axis. Save the times beside it, or choose with --variable.`,
    );
  const edges = pickTime && arrays.find((array) => isEdges(array, length));
  return {
    name,
    part: 'array',
    columns: vectors.map((array, k) => ({
      number: k + 1,
      // The field u of a struct `exact` is no run.
      names: [isReference(array.name) ? array.name : ownName(array), ownName(array), array.name],
      kind: 'number',
      cells: array.values,
    })),
    variable: chosen && vectors.indexOf(chosen) + 1,
    edges: edges?.values,
    time,
    unread: unreadBeside(new Set([...vectors, edges])),
  };
}
