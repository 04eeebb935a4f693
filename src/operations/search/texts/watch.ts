/** Warns of what a search misses when it reads an archive as plain bytes. */
import { counted, excerpt } from '../../../base/display';
import type { SequentialFormat } from '../../../core/format/definition';
import { identifyForeign } from '../../../formats/foreign/signatures';
import { isContainerFormat } from '../../../formats/lookup';
import { archiveAfterText, detectContent } from '../../../open/detect';
import { notSearched } from './text-of';
import type { OnProblem } from './types';

type Chunks = AsyncIterable<Uint8Array>;

/** This is enough to recognise a compressed file, and to hold a zip's end record with a short comment. */
const sampleSize = 1000;

/** Passes on a sequential archive's bytes, then reports its damage and warns of compressed entries. */
export async function* watchEntries(
  chunks: Chunks,
  format: SequentialFormat,
  nameEncoding: string | undefined,
  report: OnProblem,
): Chunks {
  // With a code page given, the scanner lists each entry before its data goes by.
  const scanner = format.scanner(nameEncoding ?? 'windows1252');
  const compressed: string[] = [];
  let parts: Buffer[] = [];
  let [index, offset] = [0, 0];
  for await (const chunk of chunks) {
    scanner.take(chunk);
    for (; index < scanner.entries.length; index++, parts = []) {
      const { path, dataOffset, dataSize } = scanner.entries[index];
      const end = dataOffset + Math.min(dataSize, sampleSize) - offset;
      parts.push(Buffer.from(chunk.subarray(Math.max(0, dataOffset - offset), Math.max(0, end))));
      if (end > chunk.length) break;
      const head = Buffer.concat(parts);
      if (isContainerFormat(detectContent(head)) || identifyForeign(head)?.hidesContent)
        compressed.push(path);
    }
    offset += chunk.length;
    yield chunk;
  }
  scanner.end();
  scanner.problems.forEach(report);
  if (compressed.length === 0) return;
  const others = compressed.length > 1 ? ` and ${counted(compressed.length - 1, 'more entry')}` : '';
  const message =
    `A ${format.name} on a pipe is searched as its bytes, so the compressed content of ${excerpt(compressed[0], 200)}${others} ` +
    `was not searched: give the ${format.name} as a file, or use grep -r`;
  report(notSearched(message));
}

/** Passes on a text, then warns if it ended with an archive that lay too far in for detection to find. */
export async function* watchForArchive(chunks: Chunks, report: OnProblem): Chunks {
  let tail = Buffer.alloc(0);
  for await (const chunk of chunks) {
    tail = Buffer.concat([tail.subarray(-sampleSize), chunk.subarray(-sampleSize)]);
    yield chunk;
  }
  const format = await archiveAfterText(tail);
  if (!format) return;
  const message = `It ends with a ${format}, whose entries were not searched: save it as a file, and search that`;
  report(notSearched(message));
}
