import { type GzlensError, misuse } from '../../base/errors';
import type { Header } from '../../base/header';
import type { DecodeOptions, ReaderOptions } from '../../base/options';
import { collect, PendingDamage } from '../../core/decode/damage';
import type { Event, MemberFacts } from '../../core/decode/step';
import { EventReader } from '../../core/read/event-reader';
import { openStream } from '../../open/open-stream';
import { openWhole } from '../../open/parts/open-whole';
import type { Input } from '../../platform/files/input';
import { toStream } from './content';

/** A member of a stream that cannot seek. Its content can be read once, before the next member is asked for. */
export interface StreamedMember {
  readonly number: number;
  readonly offset: number;
  /** The header is null when it is truncated or invalid. */
  readonly header: Header | null;
  read(): Promise<Uint8Array>;
  stream(): ReadableStream<Uint8Array>;
  /** Passes over any content that is left, and gives the member's sizes, checksum and status. */
  finish(): Promise<MemberFacts>;
}

/**
 * Reads a Node or web stream member by member. Reading a damaged member throws, and the loop may go on to the
 * next. Damage in members that were not read is thrown when the loop ends.
 */
export async function* readMembers(
  input: Input,
  options: DecodeOptions & Pick<ReaderOptions, 'engine' | 'raw' | 'brotli' | 'dictionary'> = {},
): AsyncGenerator<StreamedMember, void> {
  const opened = await openWhole(input, options.signal);
  let events: EventReader | undefined;
  try {
    const stream = await openStream(opened.feed, options);
    stream.checkHasMembers();
    events = new EventReader(stream, options);
    const unreadDamage = new PendingDamage(options.onProblem);
    for (let event = await events.next(); event; event = await events.next()) {
      if (event.type === 'problem') unreadDamage.add(event.problem);
      if (event.type !== 'member') continue;
      const member = new Streamed(event, events, options, unreadDamage);
      yield member;
      await member.finish();
    }
    unreadDamage.raise();
  } finally {
    events?.close();
    await opened.close();
  }
}

class Streamed implements StreamedMember {
  readonly number: number;
  readonly offset: number;
  readonly header: Header | null;
  readonly #events: EventReader;
  readonly #options: DecodeOptions;
  readonly #unreadDamage: PendingDamage;
  #facts: MemberFacts | undefined;
  #started = false;
  #skipped = false;

  constructor(
    event: Event & { type: 'member' },
    events: EventReader,
    options: DecodeOptions,
    unreadDamage: PendingDamage,
  ) {
    this.number = event.start.member;
    this.offset = event.start.compressedOffset;
    this.header = event.header();
    this.#events = events;
    this.#options = options;
    this.#unreadDamage = unreadDamage;
  }

  read(): Promise<Uint8Array> {
    return collect(this.#chunks());
  }

  stream(): ReadableStream<Uint8Array> {
    return toStream(this.#chunks());
  }

  async finish(): Promise<MemberFacts> {
    while (!this.#facts) {
      this.#skipped = true;
      await this.#step(this.#unreadDamage);
    }
    return this.#facts;
  }

  async *#chunks(): AsyncGenerator<Uint8Array, void> {
    if (this.#started) throw this.#consumedError();
    this.#started = true;
    const damage = new PendingDamage(this.#options.onProblem);
    while (!this.#facts) {
      const bytes = await this.#step(damage);
      if (bytes) yield bytes;
    }
    if (this.#skipped) throw this.#consumedError();
    damage.raise();
  }

  async #step(damage: PendingDamage): Promise<Uint8Array | undefined> {
    const event = await this.#events.next();
    if (!event) throw this.#consumedError();
    if (event.type === 'problem') damage.add(event.problem);
    if (event.type === 'member-end') this.#facts = event.facts;
    return event.type === 'content' ? event.bytes : undefined;
  }

  #consumedError(): GzlensError {
    return misuse(`Member ${this.number} of a stream can be read only once, and before the next member`);
  }
}
