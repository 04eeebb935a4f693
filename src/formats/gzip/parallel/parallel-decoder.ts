/**
 * Yields what a serial decoder would, with threads working ahead.
 *
 * A span starts at a checkpoint of an earlier pass or, where members are small (BGZF, WARC), at a guess. Its
 * recording is played only when the pass arrives at exactly that offset in exactly that state, so neither a
 * guess nor an index is ever trusted. A thread stops at anything unusual, and the serial decoder does all
 * that no recording covers. So only the serial decoder ever interprets damage.
 *
 * Inside a large member that has no checkpoints there are no spans. There the serial decoder skips what `Speculation` does.
 */
import { maxOutputSize } from '../../../codecs/deflate/inflater';
import type { Decoder, RestartPoint, Steps, WantsBlock } from '../../../core/decode/step';
import type { ParallelSetup } from '../../../core/read/decoding';
import { GzipDecoder } from '../read/decoder';
import { defaultPieceSizes } from './piece-queue';
import { play } from './recording';
import { type Span, spanOverlap, SpanQueue } from './span-queue';
import { Speculation } from './speculation';

/** A read that ends sooner than this is over before a thread could help. */
const serialContentSize = 1024 * 1024;

/** Guessing starts after so many members in a row that fit in a span's overlap. */
const smallMembersToGuess = 8;

type Recorded = NonNullable<Span['result']>;

export class ParallelDecoder implements Decoder {
  private readonly queue: SpanQueue;
  private readonly speculation: Speculation;
  private serial: Decoder | undefined;
  /** The last restart point that was passed. */
  private point: RestartPoint;
  /** Where the current run of small members starts. */
  private runStart: RestartPoint;

  constructor(
    private readonly setup: ParallelSetup,
    pieceSizes = defaultPieceSizes(setup.threads),
  ) {
    this.speculation = new Speculation(setup, pieceSizes);
    this.queue = new SpanQueue(setup);
    this.point = this.runStart = setup.start;
  }

  get compressedOffset(): number {
    return this.speculation.compressedOffset ?? (this.serial ?? this.point).compressedOffset;
  }

  *steps(): Steps {
    for (let recorded = yield* this.decode(); recorded; recorded ??= yield* this.decode()) {
      this.serial = undefined;
      this.point = yield* play(recorded.recording, recorded.bytes, this.point);
      this.queue.shift();
      recorded = yield* this.recordedHere();
    }
  }

  /** Decodes serially up to a restart point that has a recording, or else to the end. */
  private *decode(): Steps<Recorded | undefined> {
    const serial = (this.serial = this.setup.createSerial(this.point, this.wantsBlock));
    this.speculation.startFrom(this.point);
    let nextLook = this.setup.start.contentOffset + serialContentSize;
    for (const step of serial.steps()) {
      // A recording that starts at a member yields that member itself.
      if (step.type !== 'member') yield step;
      if (step.type !== 'member' && step.type !== 'block') continue;

      const point = step.type === 'member' ? step.start : step.point;
      if (point.resume || point.compressedOffset - this.point.compressedOffset > spanOverlap)
        this.runStart = point;
      this.point = point;
      if (
        point.contentOffset >= nextLook ||
        point.compressedOffset >= (this.queue.spans.at(0)?.offset ?? Infinity)
      ) {
        nextLook = point.contentOffset + maxOutputSize;
        const recorded = yield* this.recordedHere();
        if (recorded) return recorded;
      }
      if (step.type === 'member') {
        this.speculation.startFrom(point);
        yield step;
      } else if (this.queue.spans.length === 0 && serial instanceof GzipDecoder) {
        this.point = this.runStart = yield* this.speculation.takeOver(point);
        if (this.point !== point) serial.skipToBlock(this.point);
      }
    }
    return undefined;
  }

  /** Asks only for the blocks just before a checkpoint, since a recording can start nowhere else, or for speculation. */
  private readonly wantsBlock: WantsBlock = (contentOffset, compressedOffset) => {
    if (this.queue.spans.length === 0 && this.speculation.wantsBlock(compressedOffset)) return true;
    const next = this.setup.hints?.after(compressedOffset - 2)?.packed;
    return next?.resume !== undefined && contentOffset + maxOutputSize >= next.contentOffset;
  };

  private *recordedHere(): Steps<Recorded | undefined> {
    const { queue, point, runStart } = this;
    const here = point.compressedOffset;
    const mayGuess = point.member - runStart.member >= smallMembersToGuess;
    const ratio = Math.max(
      1,
      (point.contentOffset - runStart.contentOffset) / (here - runStart.compressedOffset),
    );
    for (;;) {
      queue.fill(point, mayGuess ? ratio : undefined);
      const span = queue.spans.at(0);
      if (!span || span.offset > here) return undefined;
      if (span.start ? isSamePoint(span.start, point) : here < span.end) {
        while (span.result === undefined) yield { type: 'wait', until: () => span.settled };
        const { result } = span;
        const start = result?.recording.start ?? -1;
        // The content may have come to be needed since the span was planned.
        const suffices = result?.bytes.output !== undefined || !this.setup.needs().content;
        if (result && suffices && start === here && (span.start || !point.resume)) return result;
        if (start > here) return undefined;
      }
      queue.shift();
    }
  }
}

function isSamePoint(a: RestartPoint, b: RestartPoint): boolean {
  const positions = ['compressedOffset', 'contentOffset', 'member'] as const;
  const states = ['offset', 'size', 'checksum', 'status', 'skipBits'] as const;
  if (positions.some((key) => a[key] !== b[key])) return false;
  const [first, second] = [a.resume, b.resume];
  if (!first || !second) return first === second;
  return (
    states.every((key) => first[key] === second[key]) && Buffer.compare(first.history, second.history) === 0
  );
}
