import { serveTasks } from '../../../platform/workers';
import { Highlighter } from './terminal';

const highlighter = new Highlighter();

export const tasks = serveTasks({
  highlight({ buffer }: Uint8Array, { transfer }) {
    const colored = new Uint8Array(highlighter.highlight(Buffer.from(buffer)));
    transfer(colored.buffer);
    return colored;
  },
});
