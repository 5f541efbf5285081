import { answerJobs } from './jobs';

addEventListener('message', ({ data }) => {
  const [replies, transfer] = answerJobs(data);
  postMessage(replies, { transfer });
});
postMessage('ready');
