// The worker of solveMany. Node runs it too, from its text: see node.ts.
import { answerJobs } from './jobs';

addEventListener('message', ({ data }) => {
  const [replies, transfer] = answerJobs(data);
  postMessage(replies, { transfer });
});
postMessage('ready');
