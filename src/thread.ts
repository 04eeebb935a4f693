/** The entry point of a pool thread. */
import { parentPort, workerData } from 'node:worker_threads';
import { type JobName, type JobReply, jobs } from './platform/jobs';

// Electron's `fs` shows a file named `*.asar` as a folder unless `process.noAsar` is set, and each thread has its own.
// This one follows the thread that started it, since an app that bundles the library loads our code from such a file.
if ((workerData as { noAsar?: boolean } | null)?.noAsar) Object.assign(process, { noAsar: true });

parentPort?.on('message', ({ name, request }: { name: JobName; request: never }) => {
  try {
    const result = jobs[name](request);
    parentPort?.postMessage({ result } satisfies JobReply, result.buffers);
  } catch (error) {
    parentPort?.postMessage({ error: error as Error } satisfies JobReply);
  }
});
