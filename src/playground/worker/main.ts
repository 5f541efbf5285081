// All solving and drawing happens in workers, so that the page never freezes.
import type { Call } from '../messages';
import { serve } from './services';

const answer = serve((report) => postMessage(report));

addEventListener('message', ({ data }: MessageEvent<Call>) => answer(data));
