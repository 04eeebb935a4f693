/** Reads a range of any input, as `gzlens cat` does. */
import type { ContentRange } from '../../core/decode/range-cutter';
import { decodeStreamRange } from '../../core/read/decode-range';
import type { MemberFile } from '../../core/read/member-file';
import { Container, contentOf } from '../../open/container';
import { openFile, openStream } from '../../open/open-stream';
import { findEntry } from '../../open/stored-paths';
import { type Input, openInput, openSeekable } from '../../platform/files/input';
import { follow, type FollowOptions } from './follow';

export interface CatOptions extends ContentRange, FollowOptions {
  /** Reads only this entry. Its path may lead through nested containers. */
  entry?: string;
  /** Keeps reading what is added to a file. A pipe needs no such option, since it is read until it closes. */
  follow?: boolean;
}

/** Yields the content in chunks. Each chunk is valid until the next is asked for. */
export async function* cat(input: Input, options: CatOptions): AsyncGenerator<Uint8Array, void> {
  const { entry, signal, onProblem, onProgress } = options;
  const opened = await (entry === undefined ? openInput : openSeekable)(input, signal);
  const task = { signal, onProblem, onProgress };
  let file: MemberFile | undefined;
  try {
    if (opened.source && entry !== undefined) {
      file = await openFile(opened.source, options);
      yield* contentOf(await findEntry(new Container(file), entry, task, 'follow')).chunks(options, task);
    } else if (!opened.file) {
      yield* decodeStreamRange(await openStream(opened.feed, options), options, task);
    } else if (options.follow) {
      yield* follow(opened.file.path, options, { ...options, onProgress: undefined });
    } else {
      file = await openFile(opened.file, options);
      yield* file.chunks(options, task);
    }
  } finally {
    await (file ?? opened).close();
  }
}
