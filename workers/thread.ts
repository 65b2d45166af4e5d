import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { jobService } from './job-service.ts';

if (parentPort) expose(jobService, nodeEndpoint(parentPort));
