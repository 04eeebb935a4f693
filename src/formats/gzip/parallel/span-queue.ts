/** Chooses the spans that lie ahead of a pass, and has the pool record them. */
import { readInto } from '../../../base/bytes/byte-source';
import type { RestartPoint } from '../../../core/decode/step';
import type { ParallelSetup } from '../../../core/read/decoding';
import { restartPointOf } from '../../../core/seek/checkpoints';
import { runJob } from '../../../platform/pool';
import { recordSpanJob } from './record-span';
import type { Recording, SpanBytes } from './recording';
import { SpareBuffers } from './spare-buffers';

/** A guessed span aims for this much content, and takes at most `maxGuessedSize` of input. */
const guessedContentSize = 4 * 1024 * 1024;
const maxGuessedSize = 2 * 1024 * 1024;

/** A span's last member may reach this far past its end: a whole BGZF block, and the next header. */
export const spanOverlap = 66 * 1024;

/** Results are used in order, so a short queue leaves threads waiting for the slowest. */
const spansPerThread = 6;

/** No span holds more than this. Another is added only while all hold less than `memoryPerThread` for up to four threads. */
const maxSpanMemory = 12 * 1024 * 1024;
const memoryPerThread = 7 * 1024 * 1024;

const spares = { inputs: new SpareBuffers(), outputs: new SpareBuffers() };

export interface Span {
  /** A span from a checkpoint starts exactly here, and a guessed one at the next member. */
  offset: number;
  end: number;
  start: RestartPoint | undefined;
  memory: number;
  settled: Promise<void>;
  /** Null if the thread could decode nothing that is usable. */
  result?: { recording: Recording; bytes: SpanBytes } | null;
  buffers?: ArrayBuffer[];
}

export class SpanQueue {
  readonly spans: Span[] = [];

  private plannedOffset = 0;
  private broken = false;

  constructor(private readonly setup: ParallelSetup) {}

  /** @param ratio Content size over compressed size. Set if members are small enough to guess at spans. */
  fill(here: RestartPoint, ratio: number | undefined): void {
    const { hints, threads, contentEnd } = this.setup;
    this.plannedOffset = Math.max(this.plannedOffset, here.compressedOffset);
    while (
      !this.broken &&
      this.spans.length < spansPerThread * threads &&
      this.memory() < memoryPerThread * Math.min(threads, 4)
    ) {
      const from = hints?.after(this.plannedOffset - 1);
      const to = from && hints?.after(from.packed.compressedOffset);
      if (from && to) {
        if (from.packed.contentOffset >= contentEnd) return;
        this.add(from.packed.compressedOffset, to.packed.compressedOffset, restartPointOf(from), to.packed);
        continue;
      }
      const offset = this.plannedOffset;
      const left = (this.setup.feed.size ?? 0) - offset;
      if (!ratio || left < 2 * spanOverlap) return;
      if (here.contentOffset + (offset - here.compressedOffset) * ratio >= contentEnd) return;
      const size = Math.min(Math.ceil(guessedContentSize / ratio), maxGuessedSize, left - spanOverlap);
      this.add(offset, offset + size);
    }
  }

  /** Drops the first span. Its bytes must no longer be in use. */
  shift(): void {
    const [input, output] = this.spans.shift()?.buffers ?? ([] as (ArrayBuffer | undefined)[]);
    if (input) spares.inputs.put(input);
    if (output) spares.outputs.put(output);
  }

  private memory(): number {
    return this.spans.reduce((sum, { memory }) => sum + memory, 0);
  }

  private add(offset: number, end: number, start?: RestartPoint, endPoint?: RestartPoint): void {
    this.plannedOffset = end;
    const { content, ...rules } = this.setup.needs();
    const inputSize = Math.min(end + spanOverlap, this.setup.feed.size ?? 0) - offset;
    const contentSize =
      start && endPoint ? endPoint.contentOffset - start.contentOffset : 2 * guessedContentSize;
    const memory = inputSize + (content ? contentSize : 0);
    if (memory > maxSpanMemory) return;

    const input = spares.inputs.take(inputSize);
    const output = content ? spares.outputs.take(contentSize) : undefined;
    const record = async (): Promise<void> => {
      const { engine, threads } = this.setup;
      const resume = endPoint?.resume;
      const endBlock = resume && { offset: resume.offset, size: resume.size, checksum: resume.checksum };
      const filled = input.subarray(0, await readInto(this.setup.feed, offset, input));
      const { recording, buffers } = await runJob(
        recordSpanJob,
        { engine, input: filled, inputOffset: offset, start, endOffset: end, endBlock, output, rules },
        output ? [input.buffer, output.buffer] : [input.buffer],
        threads,
      );
      const bytes = {
        input: Buffer.from(buffers[0]),
        inputOffset: offset,
        output: output && Buffer.from(buffers[1]),
      };
      span.result = recording ? { recording, bytes } : null;
      span.buffers = buffers;
    };
    // After any failure the serial decoder does the work, so it still reports faults that are in the file.
    const giveUp = (): void => {
      span.result = null;
      this.broken = true;
    };
    const span: Span = { offset, end, start, memory, settled: record().catch(giveUp) };
    this.spans.push(span);
  }
}
