/** The entry point of a pool thread. */
import { parentPort } from 'node:worker_threads';
import { type JobName, type JobReply, jobs } from './jobs';

parentPort?.on('message', ({ name, request }: { name: JobName; request: never }) => {
  try {
    const result = jobs[name](request);
    parentPort?.postMessage({ result } satisfies JobReply, result.buffers);
  } catch (error) {
    parentPort?.postMessage({ error: error as Error } satisfies JobReply);
  }
});
