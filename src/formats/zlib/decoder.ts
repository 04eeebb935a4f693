import { hex } from '../../base/display';
import { blankHeader } from '../../base/header';
import { updateAdler } from '../../codecs/checksums/adler32';
import { updateCrc } from '../../codecs/checksums/byte-sums';
import { createInflater } from '../../codecs/deflate/engine';
import type { Inflater } from '../../codecs/deflate/inflater';
import * as faults from '../../core/decode/faults';
import { type Gap, MemberDecoder } from '../../core/decode/member-decoder';
import type { BodyCheck } from '../../core/decode/run-ahead';
import { loadMore, type Steps } from '../../core/decode/step';
import {
  findStream,
  looksLikeZlib,
  measureZlibHeader,
  parseZlibHeader,
  trailerSize,
  trialSize,
} from './header';

const noCheck: BodyCheck = { sum: updateCrc, storedSize: 0, passes: () => true };

/** Reads one bare deflate stream as one member. Its CRC-32 is computed, but none is stored to compare. */
export class RawDeflateDecoder extends MemberDecoder {
  *steps(): Steps {
    const { resume } = this.start;
    const inflater = createInflater(this.options.engine);
    try {
      if (!resume) yield this.startMember(() => blankHeader);
      inflater.reset(resume?.history ?? this.options.dictionary, resume?.skipBits);
      const fault = yield* this.inflateBody(inflater, Infinity, noCheck);
      if (fault) yield* this.failToEnd(fault);
      yield this.endMember();
      yield* this.crossGap('deflate', yield* this.search(this.compressedOffset));
    } finally {
      inflater.release();
    }
  }
}

const check: BodyCheck = {
  sum: updateAdler,
  storedSize: trailerSize,
  passes: (adler, trailer) => trailer.readUInt32BE(0) === adler,
};

/** Reads zlib streams (RFC 1950) one after another, also with other bytes or damage between them. */
export class ZlibDecoder extends MemberDecoder {
  *steps(): Steps {
    const { window, start } = this;
    const inflater = createInflater(this.options.engine);
    try {
      if (start.resume) {
        inflater.reset(start.resume.history, start.resume.skipBits);
        yield* this.readBody(inflater);
        yield this.endMember();
      }
      for (;;) {
        const offset = this.compressedOffset;
        while (!window.reaches(offset + trialSize)) yield loadMore(window, offset);
        if (looksLikeZlib(this.bytesAt(offset, trialSize), inflater, this.options.dictionary)) {
          yield* this.readStream(inflater);
          yield this.endMember();
        } else if (!(yield* this.crossGap('zlib', yield* this.nextStream(inflater)))) {
          return;
        }
      }
    } finally {
      inflater.release();
    }
  }

  private *readStream(inflater: Inflater): Steps {
    const { compressedOffset: offset } = this;
    const { dictionary } = this.options;
    const bytes = this.bytesAt(offset, trialSize);
    const zlib = parseZlibHeader(bytes);
    yield this.startMember(() => ({ ...blankHeader, zlib }));
    this.compressedOffset += measureZlibHeader(bytes, 0, bytes.length) as number;
    this.member.checksum = 1;

    const wanted = zlib.dictionaryId;
    const given = wanted !== null && dictionary ? updateAdler(dictionary, 1) : undefined;
    if (wanted !== null && given !== wanted) {
      yield* this.giveUp(faults.needsDictionary(this.label(), offset, wanted, given, hex), inflater);
      return;
    }
    inflater.reset(wanted === null ? undefined : dictionary);
    yield* this.readBody(inflater);
  }

  private *readBody(inflater: Inflater): Steps {
    const fault = yield* this.inflateBody(inflater, Infinity, check);
    if (fault) return yield* this.giveUp(fault, inflater);
    const { window, compressedOffset: offset } = this;
    while (!window.reaches(offset + trailerSize)) yield loadMore(window, offset);
    const trailer = this.bytesAt(offset, trailerSize);
    this.compressedOffset += trailer.length;
    if (trailer.length === trailerSize) yield* this.checkTrailer('Adler-32', offset, trailer.readUInt32BE());
    else yield this.fail(faults.missingTrailer(this.label(), offset, trailer.length, trailerSize));
  }

  /** Ends a member that cannot be decoded further, at the next stream. */
  private *giveUp(fault: faults.Fault, inflater: Inflater): Steps {
    this.compressedOffset = (yield* this.nextStream(inflater)).end;
    yield this.fail({ ...fault, length: this.compressedOffset - fault.offset });
  }

  private nextStream(inflater: Inflater): Steps<Gap> {
    const { window, options } = this;
    return this.search(this.compressedOffset, trialSize, (bytes, from) => {
      const to = window.atEnd ? bytes.length : bytes.length - trialSize;
      return findStream(bytes, from, to, inflater, options.dictionary);
    });
  }
}
