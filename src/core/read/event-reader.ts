import type { TaskOptions } from '../../base/options';
import type { Pass } from '../decode/pass';
import type { Event } from '../decode/step';
import type { MemberStream, PassOptions } from './member-stream';

/** A pass, one event at a time, for a caller that has to wait between them. */
export class EventReader {
  readonly pass: Pass;

  constructor(
    private readonly stream: MemberStream,
    private readonly options: TaskOptions,
    passOptions?: PassOptions,
  ) {
    this.pass = stream.startPass(passOptions);
  }

  async next(): Promise<Event | undefined> {
    const found: Event[] = [];
    while (found.length === 0 && !this.pass.done) {
      this.options.signal?.throwIfAborted();
      await this.pass.advance((event) => found.push(event) > 0);
      this.options.onProgress?.({ done: this.pass.compressedOffset, total: this.stream.feed.size });
    }
    return found.at(0);
  }
}
