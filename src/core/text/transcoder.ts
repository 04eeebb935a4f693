/** Turns the UTF-16 in some content into UTF-8, so that all of it can be split and searched as one kind of text. */
import { StringDecoder } from '../../platform/buffer';
import type { TextForm } from './form';
import { firstState, type Part, SectionSplitter, type SplitState } from './sections';

/** The form of what a `Transcoder` gives. */
export function transcodedForm(form: TextForm): TextForm {
  return { ...form, encoding: form.encoding.startsWith('utf16') ? 'utf8' : form.encoding, bomSize: 0 };
}

/** Each part that it gives has no byte-order mark, and keeps the offset that it has in the content. */
export class Transcoder {
  private readonly splitter: SectionSplitter;
  /** The decoder keeps the first half of a surrogate pair that the end of a chunk cuts. */
  private readonly decoder = new StringDecoder('utf16le');
  private latest: Part | undefined;

  constructor(form: TextForm, state: SplitState = firstState(form)) {
    this.splitter = new SectionSplitter(form.fixed, state);
  }

  push(chunk: Uint8Array): Part[] {
    return this.splitter.push(chunk).flatMap((part) => this.convert(part));
  }

  finish(): Part[] {
    return [...this.splitter.finish().flatMap((part) => this.convert(part)), ...this.endSection()];
  }

  private convert({ bytes, offset, section }: Part): Part[] {
    const ended = section === this.latest?.section ? [] : this.endSection();
    const mark = Math.max(0, section.offset + section.bomSize - offset);
    let text = bytes.subarray(mark);
    if (section.utf16) {
      const units = text.subarray(0, text.length - (text.length % 2));
      text = Buffer.from(
        this.decoder.write(section.utf16 === 'utf16le' ? units : Buffer.from(units).swap16()),
      );
    }
    this.latest = { bytes: text, offset: offset + mark, section };
    return [...ended, this.latest];
  }

  private endSection(): Part[] {
    const rest = this.decoder.end();
    return this.latest && rest ? [{ ...this.latest, bytes: Buffer.from(rest) }] : [];
  }
}
