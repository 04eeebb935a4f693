/** One pool of threads for the whole process. Threads start when there is work, and never keep it alive idle. */
import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { builtFile } from './built-file';

/** Starting threads takes longer than the work on a smaller file. */
export const minParallelSize = 4 * 1024 * 1024;

/** Each thread costs some 15 MB, and with more than this the thread that orders results is the bottleneck. */
const maxDefaultThreads = 8;
const idleMilliseconds = 10_000;

const threads: Thread[] = [];
/** Idle threads that `OwnThreads` has finished with. */
const spareThreads: Thread[] = [];

/** Work for a thread. It gets all that it needs in its request, and reads no file. `src/thread.ts` lists each job. */
export interface Job<Request = never, Result extends JobResult = JobResult> {
  name: string;
  run: (request: Request) => Result;
}

/** The `buffers` are transferred back to the thread that asked, without a copy. */
export interface JobResult {
  buffers: ArrayBuffer[];
}

type Reply = { result: JobResult } | { error: Error };

export function defaultThreads(): number {
  return Math.min(availableParallelism(), maxDefaultThreads);
}

/**
 * Runs a job on the least busy of at most `limit` threads. The calling thread is one of them, which saves
 * starting one, and it takes a smaller share when it has other work. The buffers in `transfer` move with the job.
 */
export async function runJob<Request, Result extends JobResult>(
  job: Job<Request, Result>,
  request: Request,
  transfer: ArrayBuffer[],
  limit: number,
): Promise<Result> {
  return (await leastBusy(limit, [thisThread]).run(job, request, transfer)) as Result;
}

/** As `runJob`, but never on the calling thread, for a job that would block it for too long. */
export async function runJobElsewhere<Request, Result extends JobResult>(
  job: Job<Request, Result>,
  request: Request,
  transfer: ArrayBuffer[],
  limit: number,
): Promise<Result> {
  return (await leastBusy(limit, []).run(job, request, transfer)) as Result;
}

function leastBusy(limit: number, besides: (typeof thisThread)[]): Thread | typeof thisThread {
  const others = threads.slice(0, limit - 1);
  const startsOne = others.length < limit - 1 && others.every(({ load }) => load > 0);
  return startsOne ? new Thread(threads) : [...others, ...besides].sort((a, b) => a.load - b.load)[0];
}

/** Makes the calling thread one of the pool's, which answers requests for these jobs. */
export function serveJobs(jobs: readonly Job[]): void {
  // Electron's `fs` shows a `*.asar` file as a folder unless the thread's own `process.noAsar` is set. It is
  // copied from the parent thread, since an app that bundles the library loads our code from such a file.
  if ((workerData as { noAsar?: boolean } | null)?.noAsar) Object.assign(process, { noAsar: true });
  parentPort?.on('message', ({ name, request }: { name: string; request: never }) => {
    try {
      const result = (jobs.find((job) => job.name === name) as Job).run(request);
      parentPort?.postMessage({ result } satisfies Reply, result.buffers);
    } catch (error) {
      parentPort?.postMessage({ error: error as Error } satisfies Reply);
    }
  });
}

/** Threads for one caller whose jobs may never end. They block no other work, and an abort ends them. */
export class OwnThreads {
  private readonly threads: Thread[] = [];

  constructor(
    private readonly limit: number,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', this.close);
  }

  async run<Request, Result extends JobResult>(
    job: Job<Request, Result>,
    request: Request,
    transfer: ArrayBuffer[],
  ): Promise<Result> {
    this.signal.throwIfAborted();
    const { threads: own } = this;
    if (own.length < this.limit && own.every(({ load }) => load > 0))
      (spareThreads.at(0) ?? new Thread(own)).moveTo(own);
    return (await own.sort((a, b) => a.load - b.load)[0].run(job, request, transfer)) as Result;
  }

  readonly close = (): void => {
    this.signal.removeEventListener('abort', this.close);
    for (const thread of [...this.threads]) {
      if (thread.load > 0) thread.end(this.signal.reason as Error);
      else thread.moveTo(spareThreads);
    }
  };
}

const thisThread = {
  load: 0,
  queue: Promise.resolve<unknown>(undefined),
  run(job: Job, request: unknown): Promise<unknown> {
    this.load++;
    // The job waits one turn of the event loop, so that threads that have replied get their next jobs first.
    const result = this.queue.then(nextTurn).then(() => job.run(request as never));
    this.queue = result.catch(() => undefined).then(() => this.load--);
    return result;
  },
};

/** A thread does its jobs in the order in which they were sent. */
class Thread {
  // `execArgv` is empty so that a thread does not inherit a debugger's port or a loader from this process.
  private readonly worker = new Worker(require.resolve(builtFile('thread.js')), {
    name: 'gzlens pool',
    execArgv: [],
    // A job's garbage dies with its block, so the default of 48 MiB would only be held and not used.
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
    workerData: { noAsar: Reflect.get(process, 'noAsar') === true },
  });
  private readonly waiting: { resolve: (result: unknown) => void; reject: (error: Error) => void }[] = [];
  private idleTimer: NodeJS.Timeout | undefined;

  /** @param home The list that it is in for as long as it lives. */
  constructor(private home: Thread[]) {
    home.push(this);
    this.worker.on('message', (reply: Reply) => this.settle(reply));
    this.worker.on('error', (error) => this.end(error));
    this.worker.on('exit', () => this.end(new Error('A thread of the pool has stopped')));
  }

  get load(): number {
    return this.waiting.length;
  }

  run({ name }: Job, request: unknown, transfer: ArrayBuffer[]): Promise<unknown> {
    clearTimeout(this.idleTimer);
    this.worker.ref();
    return new Promise((resolve, reject) => {
      this.worker.postMessage({ name, request }, transfer);
      this.waiting.push({ resolve, reject });
    });
  }

  private settle(reply: Reply): void {
    const job = this.waiting.shift();
    if ('error' in reply) job?.reject(reply.error);
    else job?.resolve(reply.result);
    if (this.waiting.length > 0) return;
    this.worker.unref();
    this.idleTimer = setTimeout(() => this.end(new Error('The thread was idle')), idleMilliseconds).unref();
  }

  moveTo(home: Thread[]): void {
    if (this.home.includes(this)) this.home.splice(this.home.indexOf(this), 1);
    this.home = home;
    home.push(this);
  }

  end(error: Error): void {
    this.moveTo([]);
    for (const job of this.waiting.splice(0)) job.reject(error);
    void this.worker.terminate();
  }
}
