/**
 * A thread's job: it decodes one span of a file for as long as every check passes. It does not handle damage.
 * It keeps what lies before the last restart point that it reached without a fault, and leaves the rest.
 */
import { asBuffer } from '../../../base/bytes/byte-source';
import type { Engine } from '../../../base/options';
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { createInflater } from '../../../codecs/deflate/engine';
import { type Inflater, maxOutputSize } from '../../../codecs/deflate/inflater';
import { countLineEndsIn, type LineRules } from '../../../core/decode/line-rules';
import { type RestartPoint, restartPointAtBlock, type ResumeState } from '../../../core/decode/step';
import { findCandidate } from '../read/candidate';
import { flags, measureHeader, parseHeader, trailerSize } from '../read/header';
import { type Recording, row } from './recording';

/** Ends a guessed span that expands far more than expected, since the calling thread runs such jobs too. */
const maxGuessedContent = 64 * 1024 * 1024;

/** All jobs of a thread share this buffer, since they run one at a time. */
let rows = new Float64Array(256 * row.length);

export interface SpanRequest {
  engine: Engine | undefined;
  input: Uint8Array<ArrayBuffer>;
  inputOffset: number;
  /** If undefined, the span starts at the first bytes that look like a member. */
  start: RestartPoint | undefined;
  /** The span ends at the first member from this compressed offset on, or at `endBlock`. */
  endOffset: number;
  /** Set if a block starts at `endOffset`: the size and the CRC that its member must have there. */
  endBlock: Pick<ResumeState, 'offset' | 'size' | 'checksum'> | undefined;
  /** Where the content goes. Without it, the content is only counted. */
  output: Uint8Array<ArrayBuffer> | undefined;
  rules: LineRules;
}

export const recordSpanJob = { name: 'recordSpan', run: recordSpan };

function recordSpan(request: SpanRequest): { recording: Recording | undefined; buffers: ArrayBuffer[] } {
  const { input, output } = request;
  const inflater = createInflater(request.engine);
  try {
    const recording = new Recorder(request, inflater).record();
    return { recording, buffers: output ? [input.buffer, output.buffer] : [input.buffer] };
  } finally {
    inflater.release();
  }
}

class Recorder {
  private readonly input: Buffer;
  private readonly maxContent: number;
  private position = 0;
  /** The kernel copies all the input that it is offered, so tiny members are offered little. */
  private offered = 1024;
  private contentSize = 0;
  private rowsLength = 0;
  private endState: ResumeState | undefined;

  constructor(
    private readonly request: SpanRequest,
    private readonly inflater: Inflater,
  ) {
    this.input = asBuffer(request.input);
    this.maxContent = request.output?.length ?? (request.start ? Infinity : maxGuessedContent);
  }

  record(): Recording | undefined {
    const { inputOffset, start, endOffset } = this.request;
    if (!start) this.position = findCandidate(this.input, 0, true);
    const startOffset = inputOffset + this.position;
    let end = startOffset;
    for (let resume = start?.resume; end < endOffset && this.recordMember(resume); resume = undefined) {
      end = this.endState ? endOffset : inputOffset + this.position;
    }
    if (this.rowsLength === 0) return undefined;
    return { rows: rows.slice(0, this.rowsLength), start: startOffset, end, endState: this.endState };
  }

  /** Adds a row, if the member is healthy up to the next one or up to the end block. */
  private recordMember(resume: ResumeState | undefined): boolean {
    const { input, inflater } = this;
    const { inputOffset, endOffset, endBlock, output, rules } = this.request;
    const offset = resume?.offset ?? inputOffset + this.position;
    if (!resume && !this.skipHeader()) return false;
    inflater.reset(resume?.history, resume?.skipBits);

    const bodyStart = this.position;
    const endSize = endBlock?.offset === offset ? endBlock.size : Infinity;
    let size = resume?.size ?? 0;
    let checksum = resume?.checksum ?? 0;
    let lineEnds = 0;
    for (let stop; stop !== 'end';) {
      const end = Math.min(input.length, 2 * this.position - bodyStart + this.offered);
      stop = inflater.inflate(input, this.position, end, maxOutputSize, size + maxOutputSize >= endSize);
      this.position = inflater.position;
      const bytes = inflater.output;
      if (stop === 'error' || this.contentSize + bytes.length > this.maxContent) return false;
      if (stop === 'input' && end === input.length) return false;
      output?.set(bytes, this.contentSize);
      this.contentSize += bytes.length;
      size += bytes.length;
      checksum = updateCrc(bytes, checksum);
      const counted = countLineEndsIn(bytes, rules);
      if (counted === undefined) return false;
      lineEnds += counted;

      if (stop !== 'block' || inputOffset + this.position < endOffset) continue;
      const member = { number: 0, contentOffset: 0, offset, size, checksum, status: resume?.status ?? 'ok' };
      const block = restartPointAtBlock(member, inflater, inputOffset + this.position);
      if (block.compressedOffset < endOffset) continue;
      if (block.compressedOffset > endOffset || size !== endSize || checksum !== endBlock?.checksum)
        return false;
      this.endState = block.resume;
      break;
    }
    this.offered = 2 * (this.position - bodyStart) + 64;
    if (!this.endState && !this.skipTrailer(checksum, size)) return false;
    this.addRow(offset, size - (resume?.size ?? 0), lineEnds, checksum);
    return true;
  }

  private skipHeader(): boolean {
    const { input, position } = this;
    const size = position < input.length ? measureHeader(input, position, input.length) : undefined;
    if (typeof size !== 'number') return false;
    this.position += size;
    const crc =
      input[position + 3] & flags.headerCrc ? parseHeader(input.subarray(position)).headerCrc : null;
    return crc?.stored === crc?.computed;
  }

  /** Checks the trailer. Magic bytes must follow it, since only the serial decoder can judge other bytes. */
  private skipTrailer(checksum: number, size: number): boolean {
    const { input, position } = this;
    this.position += trailerSize;
    return (
      this.position + 2 <= input.length &&
      input.readUInt32LE(position) === checksum &&
      input.readUInt32LE(position + 4) === size % 2 ** 32 &&
      input.readUInt16BE(this.position) === 0x1f8b
    );
  }

  private addRow(offset: number, size: number, lineEnds: number, checksum: number): void {
    const at = this.rowsLength;
    if (at === rows.length) {
      const full = rows;
      rows = new Float64Array(4 * full.length);
      rows.set(full);
    }
    rows[at + row.offset] = offset;
    rows[at + row.size] = size;
    rows[at + row.lineEnds] = lineEnds;
    rows[at + row.crc] = checksum;
    rows[at + row.end] = this.request.inputOffset + this.position;
    this.rowsLength += row.length;
  }
}
