import { type Job, type JobResult, runJobElsewhere } from './pool';

/** A thread gets this many batches at a time, which last it until this thread's next pause. */
const batchesPerThread = 8;

/**
 * Runs short jobs for a caller that has much to do itself. Unlike with `runJob`, the calling thread gets no fixed share:
 * it takes a job only when the other threads have enough.
 */
export class BatchRunner<Request, Result extends JobResult> {
  private elsewhereCount = 0;

  /** @param threads Counts the calling thread. */
  constructor(
    private readonly job: Job<Request, Result>,
    private readonly threads: number,
  ) {}

  /** The buffers in `transfer` move with the job. */
  async run(request: Request, transfer: ArrayBuffer[]): Promise<Result> {
    if (this.elsewhereCount >= batchesPerThread * (this.threads - 1)) return this.job.run(request);
    this.elsewhereCount++;
    return runJobElsewhere(this.job, request, transfer, this.threads).finally(() => this.elsewhereCount--);
  }
}
