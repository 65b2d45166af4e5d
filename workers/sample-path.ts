import { expose } from 'comlink';
import { samplePath } from '../src/study/simulation/sample-path.ts';

export type SamplePathService = typeof samplePath;

expose(samplePath);
