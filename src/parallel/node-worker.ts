import { answerJobs } from './jobs';
import { serve } from './node-threads';

serve(answerJobs);
