import { writeToStream } from '../src/platform/output/output';

const batchSize = 32 * 1024;
/** Text waits at most about this long, even while the command never waits for anything. */
const maxDelayMilliseconds = 50;

/** Writes to standard output. Short texts are gathered, since a write for each of many files costs more than reading it. */
export class BatchedOutput {
  private text = '';
  private since = 0;
  private timer: NodeJS.Immediate | undefined;
  /** It settles when all that was sent has been written, and stays rejected after a failure. */
  private writing: Promise<unknown> = Promise.resolve();

  /** Resolves once the data is no longer needed. It rejects if this write or an earlier one has failed. */
  write(data: Uint8Array | string): Promise<unknown> {
    if (typeof data !== 'string') {
      this.send();
      this.start(data);
      return this.writing;
    }
    if (this.text === '') this.since = Date.now();
    this.text += data;
    if (this.text.length >= batchSize || Date.now() - this.since > maxDelayMilliseconds) this.send();
    else this.timer ??= setImmediate(() => this.send());
    return this.writing;
  }

  /** Starts to write what has been gathered. */
  send(): void {
    clearImmediate(this.timer);
    this.timer = undefined;
    if (this.text !== '') this.start(this.text);
    this.text = '';
  }

  async flush(): Promise<void> {
    this.send();
    await this.writing;
  }

  private start(data: Uint8Array | string): void {
    this.writing = Promise.all([this.writing, writeToStream(process.stdout, data)]).then(() => undefined);
    // A failure is thrown by the next `write` or `flush`.
    this.writing.catch(() => undefined);
  }
}
