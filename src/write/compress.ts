import { basename } from 'node:path';
import { GzlensError } from '../errors';
import type { HeaderOptions } from '../gzip/header-writer';
import type { Input } from '../io/input';
import type { Output } from '../io/output';
import { ReadWindow } from '../io/read-window';
import { type NamedInput, withInputs } from '../io/several-inputs';
import type { TaskOptions } from '../options';
import { visible } from '../text/display';
import { createWriter, type Writer, type WriterFormat, type WriterOptions } from './writer';

export interface CompressOptions extends WriterOptions, TaskOptions {
  /** By default each file's own. With null, neither a file's name nor its time is stored. */
  name?: string | null;
  /** @internal The name of each input that is not a path. */
  names?: readonly string[];
}

export interface Compression {
  format: WriterFormat;
  size: number;
  compressedSize: number;
}

/** Compresses each input into a member of its own. A string is a path. */
export function compress(
  inputs: readonly Input[],
  target: Output,
  options: CompressOptions = {},
): Promise<Compression> {
  return withInputs(inputs, options, async ({ mode, each }) => {
    const writer = await createWriter(target, { ...options, mode });
    try {
      await each(async (input, index) => {
        if (options.append && typeof target === 'string' && (await input.file?.isAt(target)))
          throw new GzlensError('invalid-argument', `${visible(target)} cannot be appended to itself`);
        const header = writer.format === 'gzip' ? headerOf(input, options.names?.[index], options) : {};
        await (index === 0 ? writer.setHeader(header) : writer.startMember(header));
        await copy(input, writer);
      });
      await writer.finish();
    } finally {
      await writer.abort();
    }
    return { format: writer.format, size: writer.bytesIn, compressedSize: writer.bytesOut };
  });
}

function headerOf(
  { file }: NamedInput,
  ownName: string | undefined,
  options: CompressOptions,
): HeaderOptions {
  if (options.name === null) return options;
  // A time that the header cannot hold is no reason to refuse the file.
  const mtime = file && file.mtime > 0 && file.mtime < 2 ** 32 ? file.mtime : null;
  return {
    ...options,
    name: options.name ?? (file ? basename(file.path) : ownName),
    mtime: options.mtime === undefined ? mtime : options.mtime,
  };
}

async function copy({ feed, onProgress }: NamedInput, writer: Writer): Promise<void> {
  for (const window = new ReadWindow(feed, 0); !window.atEnd;) {
    await window.load(window.end);
    await writer.write(window.bytes);
    onProgress({ done: window.end, total: feed.size });
  }
}
