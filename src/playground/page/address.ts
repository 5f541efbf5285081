// The address bar, which follows the state, valid or not, so that a reload loses nothing.
import { readLink, writeLink } from '../link';
import type { State } from '../model/draft';
import type { Session } from '../model/session';
import { byId, onChange } from './dom';

/** In milliseconds. Browsers limit how often the address may change. */
const PAUSE = 250;

/** What the address holds. An error says why it cannot be read. */
export async function stateInAddress(): Promise<State | Error | undefined> {
  if (location.hash.length < 2) return undefined;
  return readLink(location.hash).catch(({ message }) => new Error(`That link cannot be opened. ${message}`));
}

export function watchAddress(session: Session): () => void {
  const { editor } = session;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let latest: Promise<string> | undefined;
  let isTooLarge = false;

  async function write(): Promise<string> {
    const link = writeLink(editor.state);
    latest = link;
    const hash = await link.catch(() => '');
    // An older link must not stand for a state that has none.
    if (latest === link) history.replaceState(null, '', hash || location.pathname + location.search);
    isTooLarge = hash === '';
    return link;
  }

  const follow = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => write().catch(() => {}), PAUSE);
  };

  byId('share').addEventListener('click', async () => {
    session.pause();
    try {
      const { href } = new URL(await write(), location.href);
      const isCopied = await navigator.clipboard?.writeText(href).then(
        () => true,
        () => false,
      );
      session.tell(isCopied ? 'The link is copied.' : 'The address bar holds the link.');
    } catch (error) {
      session.tell(`There is no link for this problem. ${(error as Error).message}`);
    }
  });
  addEventListener('hashchange', async () => {
    clearTimeout(timer);
    latest = undefined;
    const linked = await stateInAddress();
    if (linked instanceof Error) session.tell(linked.message);
    else if (linked) editor.load(linked);
    follow();
  });
  addEventListener('beforeunload', (event) => isTooLarge && event.preventDefault());

  const show = onChange((_draft: unknown, _time: string) => follow());
  return () => show(editor.draft, editor.state.time);
}
