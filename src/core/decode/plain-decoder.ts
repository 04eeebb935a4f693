import { noBytes } from '../../base/bytes/byte-source';
import type { Problem } from '../../base/problem';
import { type DecoderSetup, MemberDecoder } from './member-decoder';
import { newMember, type RestartPoint, restartPointIn, type Steps } from './step';

/** Uncompressed bytes can be read from any offset. */
export function plainRestartPoint(offset: number): RestartPoint {
  return restartPointIn({ ...newMember(1, 0, 0), size: offset }, offset, noBytes, 0);
}

/** Reads uncompressed bytes as one member, so that lines, search and the viewer need no other input. */
export class PlainDecoder extends MemberDecoder {
  /** @param problems Gives what is known to be wrong with the bytes. It is called after they are read. */
  constructor(
    setup: DecoderSetup,
    private readonly problems: () => Problem[] = () => [],
  ) {
    super(setup);
  }

  *steps(): Steps {
    if (!this.start.resume) yield this.startMember(() => null);
    yield* this.copyBody(Infinity);
    for (const problem of this.problems())
      yield { type: 'problem', problem: { ...problem, contentOffset: this.member.size } };
    yield this.endMember();
  }
}
