import { checkFields, checkIncreasing, checkNumbers, type Fields, invalid } from '../core/checks';

/** Samples, or with one `extra` position, steps. `owner` is what the user calls the table. */
export function pairedColumns(
  owner: string,
  fields: Fields,
  names: readonly [string, string],
  extra: number,
  others: readonly string[] = [],
): [Float64Array, Float64Array] {
  checkFields(owner, fields, [...names, ...others]);
  const [positions, values] = names.map((name) => checkNumbers(`${owner}.${name}`, fields[name]));
  if (values.length === 0) throw invalid(`${owner}.${names[1]}`, 'at least one number', fields[names[1]]);
  if (positions.length !== values.length + extra) {
    const expected = `${values.length + extra}, ${extra ? 'one more than' : 'like'} that of ${names[1]}`;
    throw invalid(`The length of ${owner}.${names[0]}`, expected, positions.length);
  }
  return [checkIncreasing(`${owner}.${names[0]}`, positions, extra ? 'refused' : 'allowed'), values];
}
