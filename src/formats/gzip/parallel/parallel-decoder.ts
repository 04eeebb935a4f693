/**
 * Yields what a serial decoder would, with threads working ahead.
 *
 * A span starts at a checkpoint of an earlier pass or, where members are small (BGZF, WARC), at a guess. Its
 * recording is played only when the pass arrives at exactly that place in exactly that state, so neither a guess
 * nor an index is ever trusted. A thread stops at anything unusual, and the serial decoder does all that no
 * recording covers. So damage has one interpreter.
 */
import { isDeepStrictEqual } from 'node:util';
import { maxOutputSize } from '../../../codecs/deflate/inflater';
import type { Feed } from '../../../base/bytes/feed';
import type { Decoder, Place, Steps, WantsBlock } from '../../../core/decode/step';
import { play } from './recording';
import { type Span, type SpanOptions, spanOverlap, SpanQueue } from './span-queue';

/** A read that ends sooner than this is over before a thread could help. */
const serialContentSize = 1024 * 1024;

/** Guessing starts after so many members in a row that fit in a span's overlap. */
const smallMembersToGuess = 8;

type Recorded = NonNullable<Span['result']>;

export class ParallelDecoder implements Decoder {
  private readonly queue: SpanQueue;
  private serial: Decoder | undefined;
  /** The last place that was passed, and the first of the current run of small members. */
  private place: Place;
  private run: Place;

  constructor(
    feed: Feed,
    private readonly start: Place,
    private readonly options: SpanOptions,
    private readonly createSerial: (start: Place, wantsBlock: WantsBlock) => Decoder,
  ) {
    this.queue = new SpanQueue(feed, options);
    this.place = this.run = start;
  }

  get compressedOffset(): number {
    return (this.serial ?? this.place).compressedOffset;
  }

  *steps(): Steps {
    for (let recorded = yield* this.decode(); recorded; recorded ??= yield* this.decode()) {
      this.serial = undefined;
      this.place = yield* play(recorded.recording, recorded.bytes, this.place);
      this.queue.shift();
      recorded = yield* this.recordedHere();
    }
  }

  /** Decodes up to a place that has a recording, else to the end. */
  private *decode(): Steps<Recorded | undefined> {
    this.serial = this.createSerial(this.place, this.wantsBlock);
    let nextLook = this.start.contentOffset + serialContentSize;
    for (const step of this.serial.steps()) {
      // A recording that starts at a member yields that member itself.
      if (step.type !== 'member') yield step;
      if (step.type !== 'member' && step.type !== 'block') continue;

      const place = step.type === 'member' ? step.start : step.place;
      if (place.inside || place.compressedOffset - this.place.compressedOffset > spanOverlap)
        this.run = place;
      this.place = place;
      if (
        place.contentOffset >= nextLook ||
        place.compressedOffset >= (this.queue.spans.at(0)?.offset ?? Infinity)
      ) {
        nextLook = place.contentOffset + maxOutputSize;
        const recorded = yield* this.recordedHere();
        if (recorded) return recorded;
      }
      if (step.type === 'member') yield step;
    }
    return undefined;
  }

  /** Only the blocks just before a checkpoint are of use. */
  private readonly wantsBlock: WantsBlock = (contentOffset, compressedOffset) => {
    const next = this.options.hints?.after(compressedOffset - 2)?.packed;
    return next?.inside !== undefined && contentOffset + maxOutputSize >= next.contentOffset;
  };

  private *recordedHere(): Steps<Recorded | undefined> {
    const { queue, place, run } = this;
    const here = place.compressedOffset;
    const mayGuess = place.member - run.member >= smallMembersToGuess;
    const ratio = Math.max(1, (place.contentOffset - run.contentOffset) / (here - run.compressedOffset));
    for (;;) {
      queue.fill(place, mayGuess ? ratio : undefined);
      const span = queue.spans.at(0);
      if (!span || span.offset > here) return undefined;
      if (span.start ? isSamePlace(span.start, place) : here < span.end) {
        while (span.result === undefined) yield { type: 'wait', until: () => span.settled };
        const start = span.result?.recording.start ?? -1;
        if (span.result && start === here && (span.start || !place.inside)) return span.result;
        if (start > here) return undefined;
      }
      queue.shift();
    }
  }
}

function isSamePlace(a: Place, b: Place): boolean {
  const comparable = ({ inside, ...rest }: Place): unknown => [
    rest,
    inside && { ...inside, window: Buffer.from(inside.window) },
  ];
  return a.compressedOffset === b.compressedOffset && isDeepStrictEqual(comparable(a), comparable(b));
}
