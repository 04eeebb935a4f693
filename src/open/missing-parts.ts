/** Makes every pass over a file in parts name a part that is missing. An archive with a directory does so itself. */
import type { FileParts } from '../base/bytes/file-parts';
import { toProblem } from '../core/decode/faults';
import { missingPartFault } from '../core/decode/missing-part';
import type { Decoder, RestartPoint, Steps } from '../core/decode/step';
import type { Decoding } from '../core/read/decoding';
import { MemberStream } from '../core/read/member-stream';

export function namingMissingParts(stream: MemberStream): MemberStream {
  const { decoding, feed, options, directory } = stream;
  const { fileParts, size = 0 } = feed;
  if (!fileParts || directory) return stream;
  const { decoder, parallel } = decoding;
  const watched = (inner: Decoder, start: RestartPoint): Decoder => ({
    get compressedOffset(): number {
      return inner.compressedOffset;
    },
    steps: () => withCause(inner.steps(), start.contentOffset, fileParts, size),
  });
  const naming: Decoding = {
    ...decoding,
    decoder: (setup) => watched(decoder(setup), setup.start),
    parallel: parallel && ((setup) => watched(parallel(setup), setup.start)),
  };
  return new MemberStream(naming, feed, options);
}

/** Rewords the problem of a member that the source's end cuts. If it ends between members, a gap gets a problem of its own. */
function* withCause(steps: Steps, contentOffset: number, parts: FileParts, size: number): Steps {
  const gap = parts.gaps.at(0);
  const cause = gap?.cause ?? parts.causeIfShort;
  let isNamed = false;
  for (const step of steps) {
    if (step.type === 'member-end') contentOffset = step.facts.contentOffset + step.facts.size;
    if (step.type === 'problem' && cause !== undefined) {
      const { kind, offset, length } = step.problem;
      if ((kind === 'truncated' || kind === 'missing-trailer') && offset + length >= size) {
        isNamed = true;
        yield { ...step, problem: { ...step.problem, message: missingPartFault(size, cause).message } };
        continue;
      }
    }
    yield step;
  }
  if (gap && !isNamed)
    yield { type: 'problem', problem: toProblem(missingPartFault(size, gap.cause), null, contentOffset) };
}
