import { isArchive } from './signatures';
import type { Content } from './tables/open';

/** A file's content, for callers that can wait: the decoders of archives are loaded only when one is met. */
export async function contentOf(name: string, bytes: Uint8Array): Promise<Content> {
  return isArchive(bytes) ? { archive: (await import('./archives/open')).openArchive(name, bytes) } : bytes;
}
