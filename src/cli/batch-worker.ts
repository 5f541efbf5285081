import { serve } from '../parallel/node-threads';
import { answerLines } from './batch-lines';

serve(answerLines);
