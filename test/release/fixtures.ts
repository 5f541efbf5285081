import { readdirSync, readFileSync } from 'node:fs';

const RELEASES = readdirSync('test/fixtures').filter((name) => /^[0-9a-f]{7,}$/.test(name));

/** The items that every release stored under this name, each with its `release`. */
export function stored(name: 'solutions' | 'links' | 'flags') {
  if (RELEASES.length === 0) throw new Error('test/fixtures has no folder of a release.');
  return RELEASES.flatMap((release) =>
    JSON.parse(readFileSync(`test/fixtures/${release}/${name}.json`, 'utf8')).map((item) => ({
      release,
      ...item,
    })),
  );
}
