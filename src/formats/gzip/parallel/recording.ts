/** The events of a healthy span, in a form that crosses threads cheaply and can be played at any position. */
import type { Header } from '../../../base/header';
import { maxOutputSize } from '../../../codecs/deflate/inflater';
import { checkMemberNumber } from '../../../core/decode/member-table';
import type { RestartPoint, ResumeState, Steps } from '../../../core/decode/step';
import { parseHeader } from '../read/header';

/** The columns of a member's row. The span's first member may start before it, and its last end after it. */
export const row = { offset: 0, size: 1, lineEnds: 2, crc: 3, end: 4, length: 5 } as const;

export interface Recording {
  rows: Float64Array;
  /** Where the recording starts and ends in the compressed file. */
  start: number;
  end: number;
  /** Set when it ends at a block and not at a member. */
  endState: ResumeState | undefined;
}

export interface SpanBytes {
  input: Buffer;
  inputOffset: number;
  /** Undefined when the content was only counted. */
  output: Uint8Array | undefined;
}

/** Yields what a decoder would from `start` on, and returns the restart point where the recording ends. */
export function* play(
  { rows, end, endState }: Recording,
  bytes: SpanBytes,
  start: RestartPoint,
): Steps<RestartPoint> {
  const { input, inputOffset, output } = bytes;
  let { member, contentOffset, resume } = start;
  let headerOffset = 0;
  const header = (): Header => parseHeader(input.subarray(headerOffset - inputOffset));

  for (let at = 0; at < rows.length; at += row.length) {
    const offset = resume?.offset ?? rows[at + row.offset];
    if (!resume) {
      checkMemberNumber(member);
      headerOffset = offset;
      yield { type: 'member', start: { member, compressedOffset: offset, contentOffset }, header };
    }

    const added = rows[at + row.size];
    if (output) {
      const from = contentOffset - start.contentOffset;
      for (let done = 0; done < added; done += maxOutputSize) {
        const count = Math.min(added - done, maxOutputSize);
        yield { type: 'content', bytes: output.subarray(from + done, from + done + count) };
      }
    } else {
      yield { type: 'tally', size: added, lineEnds: rows[at + row.lineEnds] };
    }
    contentOffset += added;
    if (endState && at + row.length === rows.length) break;

    const size = added + (resume?.size ?? 0);
    const checksum = rows[at + row.crc];
    yield {
      type: 'member-end',
      facts: {
        number: member++,
        offset,
        compressedSize: rows[at + row.end] - offset,
        contentOffset: contentOffset - size,
        size,
        checksum,
        trailer: { checksum, size: size % 2 ** 32 },
        status: resume?.status ?? 'ok',
      },
    };
    resume = undefined;
  }

  const point = { member, compressedOffset: end, contentOffset, ...(endState && { resume: endState }) };
  if (endState) yield { type: 'block', point };
  return point;
}
