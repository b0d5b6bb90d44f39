import { serveTasks, type TaskContext } from '../../../platform/workers';
import { encode, type EncodeJob } from './encode';

export const tasks = serveTasks({
  encode(job: EncodeJob, { transfer }: TaskContext) {
    const encoded = encode(job);
    transfer(encoded.rows.buffer);
    return encoded;
  },
});
