/** Reads the records of a log that lie in a time range. */
import { StreamFeed } from '../../base/bytes/feed';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { ContentRange } from '../../core/decode/range-cutter';
import { decodeRange } from '../../core/read/decode-range';
import { plainDecoding } from '../../core/read/decoding';
import { MemberStream } from '../../core/read/member-stream';
import { LineCounter } from '../../core/text/line-counter';
import { transcodedForm } from '../../core/text/transcoder';
import { type LogOptions, searchLog } from '../search/search-log';
import type { OpenText } from '../search/texts/text-of';
import { lastLines } from './tail';

type Options = LogOptions & ReaderOptions & TaskOptions & ContentRange & { tail?: number };

/** Yields the records as they are stored, except that UTF-16 becomes UTF-8. `tail` and a range count within them. */
export async function* readTimeRange(text: OpenText, options: Options): AsyncGenerator<Uint8Array, void> {
  const { offset, length, line, lines, tail, signal } = options;
  const form = { ...transcodedForm(text.form), fixed: true };
  const chunks = recordsInRange(text, options);
  if (tail !== undefined) return yield* lastLines(chunks, tail, form);
  if ((offset ?? length ?? line ?? lines) === undefined) return yield* chunks;
  try {
    const stream = new MemberStream(plainDecoding('text'), new StreamFeed(chunks, signal), options);
    yield* decodeRange(
      stream,
      { counter: new LineCounter(form) },
      { offset, length, line, lines },
      { signal },
    );
  } finally {
    await chunks.return();
  }
}

async function* recordsInRange(text: OpenText, options: Options): AsyncGenerator<Uint8Array, void> {
  for await (const { bytes, ranges } of searchLog(text, undefined, { ...options, records: false })) {
    const parts: Buffer[] = [];
    for (let at = 0; at < ranges.length; at += 2) parts.push(bytes.subarray(ranges[at], ranges[at + 1]));
    if (parts.length > 0) yield parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }
}
