/** Tells what must be added to a file's content so that its last line does not run into the next file's first. */
import { asBuffer } from '../../base/bytes/byte-source';
import { detectText, type TextForm } from '../../core/text/encoding';
import { lineEndOf } from '../../core/text/line-counter';

/** It is plain data, since restart points hold it. */
export interface FileEnding extends Pick<TextForm, 'encoding' | 'lineEnd'> {
  /** The last two bytes so far, as Latin-1. */
  last: string;
}

const sampleSize = 4096;

export function endingAfter(before: FileEnding | undefined, chunk: Uint8Array): FileEnding {
  const bytes = asBuffer(chunk);
  const { encoding, lineEnd } = before ?? detectText(bytes.subarray(0, sampleSize));
  const last = ((before?.last ?? '') + bytes.toString('latin1', Math.max(bytes.length - 2, 0))).slice(-2);
  return { encoding, lineEnd: lineEnd === '\r' && !bytes.includes(0x0a) ? '\r' : '\n', last };
}

/** Returns nothing for content that is empty or ends with a line end. */
export function missingLineEnd(ending: FileEnding | undefined): Buffer | undefined {
  if (!ending || ending.last.endsWith('\n') || ending.last === '\n\0') return undefined;
  const lineEnd = lineEndOf(ending);
  return ending.last.endsWith(lineEnd.toString('latin1')) ? undefined : lineEnd;
}
