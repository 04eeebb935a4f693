import type { Problem } from '../../base/problem';
import { type DecoderSetup, MemberDecoder } from './member-decoder';
import type { Steps } from './step';

/** Bytes that are not compressed, as one member. So lines, search and the viewer need no second kind of input. */
export class PlainDecoder extends MemberDecoder {
  /** @param problems What is known to be wrong with the bytes, asked once they have been read. */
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
