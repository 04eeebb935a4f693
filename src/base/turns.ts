import { GzlensError, misuse } from './errors';

/** Runs the calls on a writer in the order in which they were made, and discards its work when one fails. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();
  /** Once the writer has finished or failed, every later call throws this error. */
  private endError: Error | undefined;

  /** @param noun What to call the writer in messages. */
  constructor(
    private readonly noun: string,
    private readonly discard: () => Promise<void>,
    private readonly signal?: AbortSignal,
  ) {
    signal?.addEventListener('abort', this.onAbort);
  }

  /** Queues a call. A failure ends the writer, unless `isRefusal` says that it has changed nothing. */
  take<T>(call: () => Promise<T> | T, isRefusal = isMisuse): Promise<T> {
    return this.queue(async () => {
      if (this.endError) throw this.endError;
      try {
        this.signal?.throwIfAborted();
        return await call();
      } catch (error) {
        if (!isRefusal(error)) await this.fail(error as Error);
        throw error;
      }
    });
  }

  /** Marks the work as complete, so that later calls are refused. */
  finish(): void {
    this.end(misuse(`The ${this.noun} has finished, and takes no more`));
  }

  abort(): Promise<void> {
    return this.queue(() => this.fail(misuse(`The ${this.noun} was aborted`)));
  }

  restart(open: () => Promise<void>): Promise<void> {
    void this.abort();
    return this.queue(async () => {
      this.signal?.throwIfAborted();
      await open();
      this.endError = undefined;
      this.signal?.addEventListener('abort', this.onAbort);
    });
  }

  private readonly onAbort = (): void => void this.take(() => undefined).catch(() => undefined);

  private queue<T>(call: () => Promise<T>): Promise<T> {
    const result = this.last.then(call);
    this.last = result.catch(() => undefined);
    return result;
  }

  private async fail(reason: Error): Promise<void> {
    if (this.endError) return;
    this.end(reason);
    await this.discard();
  }

  private end(reason: Error): void {
    this.endError = reason;
    this.signal?.removeEventListener('abort', this.onAbort);
  }
}

function isMisuse(error: unknown): boolean {
  return error instanceof GzlensError && error.code === 'invalid-argument';
}
