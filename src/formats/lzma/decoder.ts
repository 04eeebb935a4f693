/** Decoders of LZMA data that stands alone: in a `.lzma` file, or as the data of an entry in an archive. */
import { blankHeader } from '../../base/header';
import { LzmaKernel, propertiesOf } from '../../codecs/lzma/kernel';
import * as faults from '../../core/decode/faults';
import { type DecoderSetup, MemberDecoder } from '../../core/decode/member-decoder';
import { packState, unpackState } from '../../core/decode/saved-state';
import { loadMore, type Steps } from '../../core/decode/step';
import { type Body, dictionaryRefusal, type Failure, faultOf, reachOf } from './body';
import { headerSize, looksLikeLzma, type LzmaHeader, parseLzmaHeader } from './header';
import { readLzma1, startLzma1 } from './lzma1';
import { lzma2LiteralBits, type Needs, readLzma2 } from './lzma2';

/** Without properties, the data is LZMA2. */
export type LzmaLayout = Omit<LzmaHeader, 'properties'> & { properties?: number };

interface Saved {
  layout: LzmaLayout;
  needs?: Needs;
}

abstract class LzmaBodyDecoder extends MemberDecoder {
  /** Reads the data of the current member, or goes on with it from a restart point. Returns whether it ended properly. */
  protected *readBody(from: LzmaLayout | Uint8Array): Steps<boolean> {
    const { fields, bytes: saved } =
      from instanceof Uint8Array ? unpackState(from) : { fields: { layout: from }, bytes: undefined };
    const { layout, needs } = fields as Saved;
    const { dictionarySize, contentSize } = layout;
    const properties = layout.properties === undefined ? undefined : propertiesOf(layout.properties);
    const refusal = dictionaryRefusal(dictionarySize, contentSize);
    if (refusal || (layout.properties !== undefined && !properties)) {
      const kind = refusal ? 'window-too-large' : 'bad-header';
      yield* this.failToEnd(
        faults.unreadable(kind, this.label(), this.member.offset, refusal ?? 'its properties are invalid'),
      );
      return false;
    }

    const body = this.bodyOf(layout);
    const { kernel } = body;
    let failure: Failure | undefined;
    try {
      kernel.open(
        reachOf(dictionarySize, contentSize),
        properties ? properties[0] + properties[1] : lzma2LiteralBits,
      );
      if (saved) kernel.restore(saved);
      else if (properties) {
        kernel.resetState(properties);
        failure = yield* startLzma1(body);
      }
      const room = (contentSize ?? Infinity) - this.member.size;
      failure ??= yield* properties ? readLzma1(body, room) : readLzma2(body, needs);
    } finally {
      kernel.release();
    }
    this.compressedOffset = body.position;
    if (!failure) return true;
    yield* this.skipTo(Infinity);
    yield this.fail(faultOf(this.label(), failure, { end: this.compressedOffset, foundMember: false }));
    return false;
  }

  private bodyOf(layout: LzmaLayout): Body {
    const body: Body = {
      window: this.window,
      kernel: new LzmaKernel(),
      position: this.compressedOffset,
      content: (bytes) => {
        this.compressedOffset = body.position;
        return bytes.length > 0 ? this.content(bytes) : { type: 'busy' };
      },
      edge: (save) => {
        this.compressedOffset = body.position;
        if (!this.wantsRestartPoint) return undefined;
        const { fields, parts } = save();
        return this.restartPoint(packState({ layout, needs: fields }, parts));
      },
    };
    return body;
  }
}

/** Reads a `.lzma` file. It has no checksum, and nothing shows where another stream starts after damage. */
export class LzmaDecoder extends LzmaBodyDecoder {
  *steps(): Steps {
    const { window } = this;
    for (let from = this.start.resume?.history; ; from = undefined) {
      let layout: LzmaLayout | Uint8Array | undefined = from;
      if (!layout) {
        const offset = this.compressedOffset;
        while (!window.reaches(offset + headerSize + 1)) yield loadMore(window, offset);
        const head = this.bytesAt(offset, headerSize + 1);
        if (!looksLikeLzma(head)) break;
        const details = (layout = parseLzmaHeader(head));
        yield this.startMember(() => ({ ...blankHeader, details }));
        this.compressedOffset += headerSize;
      }
      yield* this.readBody(layout);
      yield this.endMember();
    }
    yield* this.crossGap('lzma', yield* this.search(this.compressedOffset));
  }
}

/** Reads LZMA or LZMA2 data that an archive describes, as one member. */
export class RawLzmaDecoder extends LzmaBodyDecoder {
  constructor(
    setup: DecoderSetup,
    private readonly layout: LzmaLayout,
  ) {
    super(setup);
  }

  *steps(): Steps {
    const { resume } = this.start;
    if (!resume) yield this.startMember(() => blankHeader);
    yield* this.readBody(resume?.history ?? this.layout);
    yield this.endMember();
  }
}
