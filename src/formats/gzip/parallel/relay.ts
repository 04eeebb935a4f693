/**
 * Carries the window from piece to piece through one member, and plays the legs of each in order.
 *
 * A thread's guess is used only if it starts at the very bit where the piece before it ended. It tells the window at its
 * own end at once, so the relay goes on while a thread replays it. The calling thread decodes every other piece, and
 * so a wrong guess costs one piece.
 */
import { type BlockEnd, blockEnds, resolveWindow } from '../../../codecs/deflate/guess-blocks';
import type { LineRules } from '../../../core/decode/line-rules';
import { type Steps, waitFor } from '../../../core/decode/step';
import type { SeekIndex } from '../../../core/seek/seek-index';
import { nextTurn } from '../../../platform/timers';
import { decodePiece, type PieceBytes, type Schedule } from './decode-piece';
import { type BlockPoint, type Edge, type Leg, playLeg } from './leg';
import type { Guess, Piece, PieceQueue } from './piece-queue';

/** The relay ends after so many pieces in a row of which a thread has done less than half. */
const maxMisses = 4;

/** The legs of one piece, or of a part of it. */
interface Batch {
  /** When the next checkpoint was expected to be due, at the start of each leg. */
  dueAts: number[];
  isGuessed: boolean;
  settled?: Promise<unknown>;
  legs?: Leg[];
}

export class Relay {
  /** The last restart point that was played. */
  point: BlockPoint;
  /** How many of the compressed bytes that were played another thread has decoded. */
  guessedSize = 0;

  /** How far the window is known. */
  private front: Edge;
  private readonly schedule: Schedule;
  private readonly batches: Batch[] = [];
  private misses = 0;

  /** @param ratio Content size over compressed size, lately. */
  constructor(
    private readonly queue: PieceQueue,
    private readonly index: SeekIndex | undefined,
    private readonly rules: LineRules,
    start: BlockPoint,
    private ratio: number,
  ) {
    const { compressedOffset, contentOffset, resume } = (this.point = start);
    this.front = { bitOffset: 8 * compressedOffset + resume.skipBits, contentOffset, window: resume.history };
    this.schedule = { dueAt: this.dueAt, spacing: index?.checkpoints.spacing ?? Infinity };
  }

  private get dueAt(): number {
    return this.index?.checkpoints.dueAt ?? Infinity;
  }

  /** Runs until something is in the way, which then lies after `point`. */
  *steps(): Steps {
    while (yield* this.advance()) if (!(yield* this.play(this.queue.length))) return;
    yield* this.play(0);
  }

  /** Plays the batches that are ready, and waits until at most `most` are left. Returns whether all could be used. */
  private *play(most: number): Steps<boolean> {
    const { batches } = this;
    while (batches.length > most || batches.at(0)?.legs) {
      const [batch] = batches.splice(0, 1);
      if (!batch.legs) yield* waitFor(async () => batch.settled);
      for (const [at, dueAt] of batch.dueAts.entries()) {
        // An index that has been thinned wants other checkpoints than those at which the legs end.
        const leg = batch.legs?.at(at);
        if (!leg || dueAt !== this.dueAt) return false;
        const from = this.point.compressedOffset;
        this.point = yield* playLeg(leg, this.point, this.rules);
        if (batch.isGuessed) this.guessedSize += this.point.compressedOffset - from;
      }
    }
    return true;
  }

  /** Moves the front through a piece. Returns whether it can go further. */
  private *advance(): Steps<boolean> {
    const { queue, front } = this;
    queue.moveTo(this.frontOffset, this.ratio);
    const piece = queue.pieces.at(0);
    if (!piece || piece.offset > this.frontOffset) return false;
    if (piece.bytes === undefined) yield* waitFor(() => piece.settled);
    if (!piece.bytes) return false;

    const { guess } = piece;
    if (guess && 8 * piece.offset + guess.blocks.start === front.bitOffset) this.useGuess(piece, guess);
    const guessedBits = this.front.bitOffset - front.bitOffset;
    if (piece.isShared) this.misses = guessedBits / 8 > (piece.end - piece.offset) / 2 ? 0 : this.misses + 1;
    if (this.misses === maxMisses) return false;
    if (this.frontOffset < piece.end) {
      // Threads that have replied get their next jobs first.
      yield* waitFor(() => nextTurn());
      this.decodeHere(piece.bytes);
    }
    if (this.frontOffset < piece.end) return false;
    const compressedSize = (this.front.bitOffset - front.bitOffset) / 8;
    this.ratio = Math.max(1, (this.front.contentOffset - front.contentOffset) / compressedSize);
    return true;
  }

  private get frontOffset(): number {
    return Math.floor(this.front.bitOffset / 8);
  }

  private useGuess(piece: Piece, guess: Guess): void {
    const { front } = this;
    const all = blockEnds(guess.blocks);
    const last = all[all.length - 1];
    const ends: BlockEnd[] = [];
    const batch: Batch = { dueAts: [], isGuessed: true };
    for (const end of all) {
      const contentOffset = front.contentOffset + end.size;
      if (end !== last && contentOffset < this.schedule.dueAt) continue;
      ends.push(end);
      this.addLeg(batch, contentOffset);
    }
    // The guess moves to the thread that replays it.
    const window = resolveWindow(guess.blocks, front.window);
    piece.guess = undefined;
    batch.settled = this.queue
      .replay(piece.offset, guess, front, ends, this.rules)
      .then((legs) => (batch.legs = legs));
    this.batches.push(batch);
    this.front = {
      bitOffset: 8 * piece.offset + last.bitOffset,
      contentOffset: front.contentOffset + last.size,
      window,
    };
  }

  private decodeHere(bytes: PieceBytes): void {
    const legs = decodePiece(bytes, this.front, this.schedule, this.rules);
    const batch: Batch = { dueAts: [], isGuessed: false, legs };
    for (const { end } of legs) this.addLeg(batch, end.contentOffset);
    this.batches.push(batch);
    this.front = legs.at(-1)?.end ?? this.front;
  }

  /** Notes a leg that ends at a content offset, and moves the schedule on if the index will keep a checkpoint there. */
  private addLeg(batch: Batch, contentOffset: number): void {
    const { schedule } = this;
    batch.dueAts.push(schedule.dueAt);
    if (contentOffset >= schedule.dueAt) schedule.dueAt = contentOffset + schedule.spacing;
  }
}
