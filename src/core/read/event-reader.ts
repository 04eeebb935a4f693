import type { TaskOptions } from '../../base/options';
import type { Pass } from '../decode/pass';
import type { Event } from '../decode/step';
import type { MemberStream, PassOptions } from './member-stream';

/** Runs a pass one event at a time, for a caller that has to wait between events. */
export class EventReader {
  private readonly pass: Pass;
  private readonly slices: AsyncGenerator<number, void>;
  private readonly found: Event[] = [];
  private failure: { error: unknown } | undefined;

  constructor(stream: MemberStream, options: TaskOptions, passOptions?: PassOptions) {
    this.pass = stream.startPass(passOptions);
    this.slices = this.pass.slices((event) => this.found.push(event) > 0, options);
  }

  /** Gives undefined at the end. Every call after a failure throws too, so it is not taken for the end. */
  async next(): Promise<Event | undefined> {
    if (this.failure) throw this.failure.error;
    try {
      while (this.found.length === 0) if ((await this.slices.next()).done) break;
    } catch (error) {
      this.failure = { error };
      throw error;
    }
    return this.found.pop();
  }

  close(): void {
    this.pass.close();
  }
}
