import { assist } from '../src/engine/markov/assistant/assist.ts';
import type { Engagement } from '../src/engine/markov/assistant/protocol.ts';

addEventListener('message', ({ data }: MessageEvent<Engagement>) => {
  assist(data);
  close();
});
