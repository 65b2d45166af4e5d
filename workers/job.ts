import { expose } from 'comlink';
import { jobService } from './job-service.ts';

expose(jobService);
