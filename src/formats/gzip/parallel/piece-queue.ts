/** Reads the pieces that lie ahead of a pass, and shares them between the other threads and the calling one. */
import { readInto } from '../../../base/bytes/byte-source';
import type { BlockEnd, GuessedBlocks } from '../../../codecs/deflate/guess-blocks';
import { windowSize } from '../../../codecs/deflate/inflater';
import type { LineRules } from '../../../core/decode/line-rules';
import type { ParallelSetup } from '../../../core/read/decoding';
import { tailZone } from '../../../core/seek/seek-index';
import { runJobElsewhere } from '../../../platform/pool';
import type { PieceBytes } from './decode-piece';
import type { Edge, Leg } from './leg';
import { guessPieceJob, replayPieceJob } from './piece-jobs';
import { SpareBuffers } from './spare-buffers';

export interface PieceSizes {
  /** The most compressed bytes in a piece. */
  piece: number;
  /** How far a piece's last block may reach past its end. */
  overlap: number;
  /** With less of the file left than this, starting a thread costs more time than it saves. */
  minRest: number;
}

/** A piece aims for at most this much content, which takes a few milliseconds. */
const pieceContentSize = 8 * 1024 * 1024;

/** How long the jobs for a piece take, where decoding it in the ordinary way takes 1. */
const guessCost = 1.5;
const replayCost = 0.6;
/** The same for starting a thread and compiling its kernel. */
const startCost = 7;

/** Text has about 0.6 tokens for each compressed byte, and literals alone have more than 1. */
const tokensPerByte = 1;

/** Each thread and its pieces take some 25 MB, and so many keep a pass under 200 MiB. */
const maxThreads = 6;

const spares = { inputs: new SpareBuffers(), tokens: new SpareBuffers() };

/** The window in `blocks` shares its buffer with the tokens. */
export interface Guess {
  blocks: GuessedBlocks;
  tokens: Uint32Array<ArrayBuffer>;
}

export interface Piece {
  offset: number;
  end: number;
  /** Whether it was given to another thread. */
  isShared: boolean;
  settled: Promise<void>;
  /** Null if it could not be read, or was lost with its thread. */
  bytes?: PieceBytes | null;
  guess?: Guess;
}

export function defaultPieceSizes(threads: number): PieceSizes {
  return {
    piece: (threads > 3 ? 512 : 1024) * 1024,
    overlap: 192 * 1024,
    minRest: (threads > 2 ? 24 : 64) * 1024 * 1024,
  };
}

export class PieceQueue {
  readonly pieces: Piece[] = [];
  /** Set after any failure. The serial decoder then does the work, so it still reports faults that are in the file. */
  isBroken = false;
  /** No piece reaches this offset, since an index wants more restart points from there on. */
  readonly limit: number;
  /** How many pieces are read ahead. */
  readonly length: number;

  private readonly threads: number;
  private plannedOffset = 0;
  private hasReplied = false;
  /** The cost of the jobs that the other threads have not finished. */
  private backlog = 0;

  constructor(
    private readonly setup: ParallelSetup,
    private readonly sizes: PieceSizes,
  ) {
    this.limit = (setup.feed.size ?? 0) - (setup.index ? tailZone : 0);
    this.threads = Math.min(setup.threads, maxThreads);
    this.length = this.threads + 8;
  }

  /**
   * Drops the pieces that end by `offset`, and plans more. The first piece then holds that offset, or lies after it.
   * @param ratio Content size over compressed size, lately.
   */
  moveTo(offset: number, ratio: number): void {
    const { pieces, sizes } = this;
    while (pieces.length > 0 && pieces[0].end <= offset) this.dropFirst();
    this.plannedOffset = Math.max(this.plannedOffset, offset);
    const size = Math.min(sizes.piece, Math.ceil(pieceContentSize / ratio));
    while (!this.isBroken && pieces.length < this.length) {
      const end = Math.min(this.plannedOffset + size, this.limit - sizes.overlap);
      if (end <= this.plannedOffset) return;
      this.add(this.plannedOffset, end, this.canGuessInTime());
      this.plannedOffset = end;
    }
  }

  /** Has a thread turn a piece's guess into legs. It gives fewer than `ends` has if anything goes wrong. */
  async replay(
    offset: number,
    { tokens }: Guess,
    start: Edge,
    ends: BlockEnd[],
    rules: LineRules,
  ): Promise<Leg[]> {
    this.backlog += replayCost;
    try {
      const request = { tokens, offset, start, ends, rules };
      const { legs, buffers } = await runJobElsewhere(replayPieceJob, request, [tokens.buffer], this.threads);
      spares.tokens.put(buffers[0]);
      return legs;
    } catch {
      this.isBroken = true;
      return [];
    } finally {
      this.backlog -= replayCost;
    }
  }

  /** Whether the other threads would have one more piece ready by the time that the calling one comes to it. */
  private canGuessInTime(): boolean {
    const ownCount = this.pieces.filter(({ isShared }) => !isShared).length;
    return this.backlog / (this.threads - 1) + guessCost + (this.hasReplied ? 0 : startCost) <= ownCount;
  }

  private dropFirst(): void {
    const { bytes, guess } = this.pieces.shift() ?? {};
    if (bytes) spares.inputs.put(bytes.input.buffer);
    if (guess) spares.tokens.put(guess.tokens.buffer);
  }

  private add(offset: number, end: number, isShared: boolean): void {
    const prepare = async (): Promise<void> => {
      if (isShared) this.backlog += guessCost;
      try {
        const space = spares.inputs.take(end + this.sizes.overlap - offset);
        const bytes = {
          input: space.subarray(0, await readInto(this.setup.feed, offset, space)),
          offset,
          end,
        };
        Object.assign(piece, isShared ? await this.guess(bytes) : { bytes });
      } finally {
        if (isShared) this.backlog -= guessCost;
      }
    };
    const giveUp = (): void => {
      piece.bytes = null;
      this.isBroken = true;
    };
    const piece: Piece = { offset, end, isShared, settled: prepare().catch(giveUp) };
    this.pieces.push(piece);
  }

  private async guess(bytes: PieceBytes): Promise<Pick<Piece, 'bytes' | 'guess'>> {
    const inputSize = bytes.input.length;
    const tokenCount = tokensPerByte * inputSize;
    const space = spares.tokens.take(4 * tokenCount + 2 * windowSize).buffer;
    const { blocks, buffers } = await runJobElsewhere(
      guessPieceJob,
      {
        ...bytes,
        tokens: new Uint32Array(space, 0, tokenCount),
        window: new Uint16Array(space, 4 * tokenCount, windowSize),
      },
      [bytes.input.buffer, space],
      this.threads,
    );
    this.hasReplied = true;
    if (!blocks) spares.tokens.put(buffers[1]);
    return {
      bytes: { ...bytes, input: new Uint8Array(buffers[0], 0, inputSize) },
      guess: blocks && { blocks, tokens: new Uint32Array(buffers[1], 0, tokenCount) },
    };
  }
}
