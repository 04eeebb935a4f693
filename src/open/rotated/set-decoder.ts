/** Decodes a rotated log: each file is one member, which the decoder of the file's own format reads. */
import { asBuffer, noBytes } from '../../base/bytes/byte-source';
import { readingAhead } from '../../base/bytes/read-ahead';
import { visible } from '../../base/display';
import { DamageError, GzlensError } from '../../base/errors';
import type { Problem } from '../../base/problem';
import { type DecoderSetup, MemberDecoder } from '../../core/decode/member-decoder';
import {
  fileStart,
  type MemberFacts,
  type RestartPoint,
  type Step,
  type Steps,
  waitFor,
} from '../../core/decode/step';
import type { MemberStream } from '../../core/read/member-stream';
import { endingAfter, type FileEnding, missingLineEnd } from './file-ending';
import type { SetMember } from './set-member';

/** How far one file has been read. A restart point of the set holds this as its history. */
interface Progress {
  point: RestartPoint;
  ending: FileEnding | undefined;
}

export class SetDecoder extends MemberDecoder {
  constructor(
    setup: DecoderSetup,
    private readonly files: readonly SetMember[],
  ) {
    super(setup);
  }

  *steps(): Steps {
    const { files, start } = this;
    for (
      let index = start.member - 1, { resume } = start;
      index < files.length;
      index++, resume = undefined
    ) {
      const member = files[index];
      const { file, offset } = member;
      const opened = yield* waitFor(() => member.open());
      if (!resume) {
        const header = yield* waitFor(() => member.header());
        this.compressedOffset = offset;
        yield this.startMember(() => header);
        if (file.gap)
          yield this.problem({ kind: 'missing-file', offset, length: 0, message: file.gap }, null);
      }
      const storedTime = opened instanceof GzlensError ? null : (opened.header?.mtime ?? null);
      member.entered = { contentOffset: this.member.contentOffset, storedTime };

      if (opened instanceof GzlensError) {
        yield this.unreadable(member, opened);
      } else {
        const progress = resume ? unpack(resume.history) : { point: fileStart, ending: undefined };
        const lineEnd = missingLineEnd(yield* this.readFile(member, opened.stream, progress));
        if (lineEnd && index + 1 < files.length) yield this.content(lineEnd);
      }
      yield* waitFor(() => file.source.closeIfIdle());
      this.compressedOffset = offset + file.source.size;
      yield this.endMember();
    }
  }

  private *readFile(member: SetMember, stream: MemberStream, from: Progress): Steps<FileEnding | undefined> {
    let { ending } = from;
    const decoder = stream.decoding.decoder({
      feed: readingAhead(stream.feed),
      start: from.point,
      wantsBlock: () => this.wantsRestartPoint,
      options: this.options,
    });
    for (const step of decoder.steps()) {
      this.compressedOffset = member.offset + decoder.compressedOffset;
      if (step.type === 'wait' || step.type === 'busy') {
        yield step;
      } else if (step.type === 'content') {
        if (step.bytes.length > 0) ending = endingAfter(ending, step.bytes);
        yield this.content(step.bytes);
      } else if (step.type === 'problem') {
        yield this.inFile(member, step.problem);
      } else if (step.type === 'member-end') {
        this.takeChecksum(step.facts);
      } else if (step.type === 'block' || (step.type === 'member' && this.wantsRestartPoint)) {
        const point = step.type === 'block' ? step.point : step.start;
        this.compressedOffset = member.offset + point.compressedOffset;
        yield this.restartPoint(pack({ point, ending }));
      }
    }
    return ending;
  }

  /** Every member of the file is checked, and the last one's checksum stands for the file. */
  private takeChecksum({ checksum, trailer }: MemberFacts): void {
    Object.assign(this.member, { checksum, trailer });
  }

  private inFile({ file, offset }: SetMember, problem: Problem): Step {
    const { kind, length, expected, actual } = problem;
    const message = `${visible(file.name)}: ${problem.message}`;
    const fault = { kind, offset: offset + problem.offset, length, message, expected, actual };
    return problem.severity === 'error' ? this.fail(fault) : this.problem(fault, this.member.number);
  }

  private unreadable(member: SetMember, error: GzlensError): Step {
    if (error instanceof DamageError) return this.inFile(member, error.problem);
    const { offset, file } = member;
    return this.fail({ kind: 'unreadable', offset, length: file.source.size, message: error.message });
  }
}

/** Lays it out as JSON, a zero byte, and the history of the file's own restart point. */
function pack({ point, ending }: Progress): Uint8Array {
  const resume = point.resume && { ...point.resume, history: undefined };
  const json = JSON.stringify({ point: { ...point, resume }, ending });
  return Buffer.concat([Buffer.from(`${json}\0`), point.resume?.history ?? noBytes]);
}

function unpack(history: Uint8Array): Progress {
  const end = history.indexOf(0);
  const progress = JSON.parse(asBuffer(history).toString('utf8', 0, end)) as Progress;
  if (progress.point.resume) progress.point.resume.history = history.subarray(end + 1);
  return progress;
}
