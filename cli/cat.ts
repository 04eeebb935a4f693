import { fstatSync } from 'node:fs';
import type { DecodeOptions, ReaderOptions } from '../src';
import type { ContentRange } from '../src/core/decode/range-cutter';
import { decodeStreamRange } from '../src/core/read/decode-range';
import type { MemberFile } from '../src/core/read/member-file';
import { Container, contentOf } from '../src/open/container';
import { openFile, openStream } from '../src/open/open-stream';
import { findEntry } from '../src/open/stored-paths';
import { follow } from '../src/operations/read/follow';
import { openInput, openSeekable } from '../src/platform/files/input';
import { complain, type ExitStatus, inputOf, nameOf, print, progressOf, reportingProblems } from './terminal';

interface Flags extends ContentRange, ReaderOptions {
  follow?: boolean;
  entry?: string;
}

const endings = {
  cut: 'was cut short; following it from its start',
  replaced: 'was replaced or rotated; following the new file',
  deleted: 'was deleted or rotated away; waiting for a new file of that name',
};

export function cat(file: string, flags: Flags): Promise<ExitStatus> {
  // A pager at the other end of a pipe shares the terminal, so progress is shown only when writing to a file.
  const onProgress = fstatSync(process.stdout.fd).isFile() ? progressOf(nameOf(file)) : undefined;
  return reportingProblems(file, async (onProblem) => {
    for await (const chunk of chunksOf(file, flags, { onProblem, onProgress })) await print(chunk);
  });
}

async function* chunksOf(
  file: string,
  flags: Flags,
  options: DecodeOptions,
): AsyncGenerator<Uint8Array, void> {
  const input = await (flags.entry === undefined ? openInput : openSeekable)(inputOf(file));
  let seekable: MemberFile | undefined;
  try {
    if (input.source && flags.entry !== undefined) {
      seekable = await openFile(input.source, flags);
      yield* contentOf(await findEntry(new Container(seekable), flags.entry, options, 'follow')).chunks(
        flags,
        options,
      );
    } else if (!input.file) {
      // A pipe is followed by its nature.
      yield* decodeStreamRange(await openStream(input.feed, flags), flags, options);
    } else if (flags.follow) {
      const onEnding = (ending: keyof typeof endings): void => complain(`${nameOf(file)} ${endings[ending]}`);
      yield* follow(file, flags, { ...flags, onProblem: options.onProblem, onEnding });
    } else {
      seekable = await openFile(input.file, flags);
      yield* seekable.chunks(flags, options);
    }
  } finally {
    await (seekable ?? input).close();
  }
}
