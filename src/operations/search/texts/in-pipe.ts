/** Finds the texts in a pipe, which is searched as it arrives. */
import { StreamFeed } from '../../../base/bytes/feed';
import { inEntry, relativePath } from '../../../base/entry';
import type { Identity } from '../../../base/format';
import type { Problem } from '../../../base/problem';
import { EntriesInOrder } from '../../../core/archive/in-order';
import { decodeRange } from '../../../core/read/decode-range';
import { plainDecoding } from '../../../core/read/decoding';
import { MemberFile } from '../../../core/read/member-file';
import { MemberStream } from '../../../core/read/member-stream';
import { isContainerFormat, sequentialFormat } from '../../../formats/lookup';
import { checkDepth, Container } from '../../../open/container';
import { identifyStream, innerOptions, unwrap } from '../../../open/layers';
import { openStream } from '../../../open/open-stream';
import { pathThrough } from '../../../open/walk';
import { textsIn } from './in-container';
import { isSearchable, reportOrThrow } from './refusals';
import { textOfStream } from './text-of';
import type { Options, Texts } from './types';
import { watchEntries, watchForArchive } from './watch';

export async function* textsOfPipe(outer: MemberStream, options: Options, depth = 0): Texts {
  const { signal, onProblem } = options;
  let content: Identity = { format: outer.format };
  const holdsMore = async (layer: MemberStream): Promise<boolean> => {
    content = await identifyStream(layer, options);
    return layer.hasMembers && isContainerFormat(content.format) && !sequentialFormat(content.format);
  };
  const inner = await unwrap(outer, holdsMore, options).catch(reportOrThrow(onProblem));
  if (!inner) return;
  const { layers, stream } = inner;
  const sequential = sequentialFormat(content.format);
  try {
    if (stream.directory) {
      const container = new Container(await MemberFile.ofStream(stream, undefined));
      yield* textsIn(container, { layers }, options);
    } else if (sequential && options.byEntry) {
      const scanner = sequential.scanner(options.nameEncoding);
      yield* textsInOrder(
        new EntriesInOrder(decodeRange(stream, {}, {}, inner.options), scanner),
        options,
        depth,
      );
      scanner.problems.forEach(onProblem);
    } else if (sequential) {
      const decoded = decodeRange(stream, {}, {}, inner.options);
      const feed = new StreamFeed(watchEntries(decoded, sequential, options.nameEncoding, onProblem), signal);
      const bytes = new MemberStream(plainDecoding(sequential.name), feed, stream.options);
      yield { layers, ...(await textOfStream(bytes, { signal, onProblem, encoding: options.encoding })) };
    } else if (isSearchable(content, onProblem)) {
      const text = await textOfStream(stream, { ...inner.options, encoding: options.encoding });
      yield { layers, ...text, chunks: watchForArchive(text.chunks, onProblem) };
    }
  } finally {
    await inner.close();
  }
}

async function* textsInOrder(archive: EntriesInOrder, options: Options, depth: number): Texts {
  for await (const entry of archive.entries()) {
    if (entry.type !== 'file') continue;
    const path = relativePath(entry);
    const onProblem = (problem: Problem): void => options.onProblem(inEntry(path, problem));
    const open = async (): Promise<MemberStream> => {
      const feed = new StreamFeed(archive.content(entry), options.signal, entry.path);
      const stream = await openStream(feed, innerOptions(options), 'or plain');
      if (isContainerFormat(stream.format)) checkDepth(depth);
      return stream;
    };
    const stream = await open().catch(reportOrThrow(onProblem));
    if (!stream) continue;
    for await (const text of textsOfPipe(stream, { ...options, onProblem }, depth + 1))
      yield { ...text, entry: text.entry === undefined ? path : pathThrough(path, text.entry) };
  }
}
