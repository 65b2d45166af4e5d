import { workerData } from 'node:worker_threads';
import { assist } from '../src/engine/markov/assistant/assist.ts';
import type { Engagement } from '../src/engine/markov/assistant/protocol.ts';

assist(workerData as Engagement);
