/**
 * Decides when threads take over inside a large member that has no index yet.
 *
 * They do so only for a pass that needs no content, and only while it pays. After a relay that has gained little, the
 * serial decoder goes on alone for twice as far as the last time.
 */
import { windowSize } from '../../../codecs/deflate/inflater';
import { hasSignOfUtf16 } from '../../../core/decode/line-rules';
import type { RestartPoint, Steps } from '../../../core/decode/step';
import type { ParallelSetup } from '../../../core/read/decoding';
import { maxHeldSize } from '../../../core/text/sections';
import { PieceQueue, type PieceSizes } from './piece-queue';
import { Relay } from './relay';

/** Data that shrinks less than this is mostly literals, for which a guess costs several times the ordinary work. */
const minRatio = 2;

export class Speculation {
  private readonly queue: PieceQueue;
  private readonly isPossible: boolean;
  /** The ratio is measured from here. It is the member's start, or where the threads were last considered. */
  private mark: RestartPoint;
  private nextTry = 0;
  private pause = 0;
  private relay: Relay | undefined;

  constructor(
    private readonly setup: ParallelSetup,
    private readonly sizes: PieceSizes,
  ) {
    this.queue = new PieceQueue(setup, sizes);
    this.isPossible = setup.engine !== 'pako' && setup.contentEnd === Infinity;
    this.mark = setup.start;
  }

  /** How far the relay has come, while there is one. */
  get compressedOffset(): number | undefined {
    return this.relay?.point.compressedOffset;
  }

  /** Must be called wherever a serial decoder starts, and at each member. */
  startFrom(point: RestartPoint): void {
    this.mark = point;
  }

  /** Whether threads may take over at the next block. A small member never gets so far. */
  wantsBlock(compressedOffset: number): boolean {
    const { queue, sizes } = this;
    return (
      compressedOffset >= Math.max(this.nextTry, this.mark.compressedOffset + sizes.overlap) &&
      compressedOffset + (queue.pieces.length > 0 ? 2 * sizes.piece : sizes.minRest) < queue.limit &&
      this.isPossible &&
      !queue.isBroken &&
      !this.setup.hints?.after(compressedOffset) &&
      !this.setup.needs().content
    );
  }

  /** Yields the steps from a block on for as long as threads can, and returns the point where they end. */
  *takeOver(point: RestartPoint): Steps<RestartPoint> {
    const { setup, sizes, mark, queue } = this;
    const { resume, compressedOffset, contentOffset } = point;
    if (!resume || !this.wantsBlock(compressedOffset)) return point;
    const ratio = (contentOffset - mark.contentOffset) / (compressedOffset - mark.compressedOffset);
    const rules = setup.needs();
    this.mark = point;
    this.nextTry = compressedOffset + sizes.piece;
    // With less than a whole window, a match may reach too far back, which only the serial decoder notices.
    if (ratio < minRatio || resume.history.length < windowSize) return point;
    if (rules.watchesForUtf16 && hasSignOfUtf16(resume.history.subarray(-maxHeldSize))) return point;

    const start = { ...point, resume };
    const relay = (this.relay = new Relay(queue, setup.index, rules, start, ratio));
    yield* relay.steps();
    this.relay = undefined;

    // What was in the way lies in the piece where the relay has ended, so the next one starts after that.
    this.mark = relay.point;
    this.pause = relay.guessedSize >= 2 * sizes.piece ? 0 : 2 * this.pause + sizes.piece;
    const reached = relay.point.compressedOffset;
    const piece = queue.pieces.at(0);
    this.nextTry = this.pause + (piece && piece.offset > reached ? piece.offset : (piece?.end ?? reached));
    return relay.point === start ? point : relay.point;
  }
}
