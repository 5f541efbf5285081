// The link's format: #v2. and then the state as JSON, deflated, in base64url. Every version that was ever
// written must stay readable.
import { checkFields, checkNotNegative, checkPositive, invalid, isRecord } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { readJson } from '../io/json';
import { readStored, type State, stored } from './model/draft';
import { draftOf } from './model/write-draft';

const VERSION = 2;
/** In characters, and in bytes once inflated. */
const [LONGEST_LINK, LARGEST_STATE] = [1_000_000, 8_000_000];

const tooLarge = (): ShockfrontError =>
  new ShockfrontError('limit-exceeded', 'It holds more data than a link can. Save it as JSON instead.');

async function transform(
  bytes: Uint8Array<ArrayBuffer>,
  stream: CompressionStream | DecompressionStream,
): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough(stream).getReader();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > LARGEST_STATE) {
      await reader.cancel();
      throw tooLarge();
    }
    parts.push(part.value);
  }
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}

export async function writeLink(state: State): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(stored(state)));
  if (json.length > LARGEST_STATE) throw tooLarge();
  const bytes = await transform(json, new CompressionStream('deflate'));
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const link = `#v${VERSION}.${text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
  if (link.length > LONGEST_LINK) throw tooLarge();
  return link;
}

/** Version 1 held the scene, and not the texts that state it. */
function readVersion1(data: unknown): State {
  const {
    problem,
    options = {},
    overlay,
    until,
    trajectories,
    time,
  } = checkFields('The link', data, ['problem', 'options', 'overlay', 'until', 'trajectories', 'time']);
  if (!isRecord(problem)) throw invalid('problem', 'an object', problem);
  if (!isRecord(options)) throw invalid('options', 'an object', options);
  if (overlay !== undefined && !isRecord(overlay)) throw invalid('overlay', 'an object', overlay);
  const scene = {
    problem,
    options: { ...options, until: undefined },
    overlay: overlay && { ...overlay, until: undefined },
    until: checkPositive('until', until),
    trajectories: trajectories === true || undefined,
  };
  return { draft: draftOf(scene), time: String(Math.min(checkNotNegative('time', time), scene.until)) };
}

export async function readLink(link: string): Promise<State> {
  if (link.length > LONGEST_LINK) throw tooLarge();
  const [, version, text] = /^#v(\d+)\.(.*)$/s.exec(link) ?? [];
  if (Number(version) > VERSION)
    throw new ShockfrontError(
      'invalid-input',
      `It was made by a later release, and this page reads links up to version ${VERSION}.`,
    );
  let json: Uint8Array;
  try {
    if (!(Number(version) >= 1)) throw new Error();
    const bytes = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (character) =>
      character.charCodeAt(0),
    );
    json = await transform(bytes, new DecompressionStream('deflate'));
  } catch (error) {
    throw error instanceof ShockfrontError
      ? error
      : new ShockfrontError('invalid-input', 'It is damaged or cut short.');
  }
  const data = readJson('The link', json);
  return Number(version) === 1 ? readVersion1(data) : readStored('The link', data);
}
