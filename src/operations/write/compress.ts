import { sourceFeed } from '../../base/bytes/feed';
import { ReadWindow } from '../../base/bytes/read-window';
import { visible } from '../../base/display';
import { misuse } from '../../base/errors';
import type { WriterFormat } from '../../base/format';
import type { HeaderOptions } from '../../base/header';
import type { TaskOptions } from '../../base/options';
import type { Compression } from '../../core/write/compression';
import { archiveFormats, archiveWriter, writerNamed } from '../../formats/lookup';
import { identify } from '../../open/detect';
import { directoryOf } from '../../open/open-stream';
import { formatForName } from '../../open/suffixes';
import { FileSource } from '../../platform/files/file-source';
import type { Input } from '../../platform/files/input';
import { bytesOfName, hasRawBytes } from '../../platform/files/raw-names';
import type { Output } from '../../platform/output/output';
import { type NamedInput, withInputs } from '../../platform/output/several-inputs';
import { directTarget } from '../../platform/output/target-path';
import { basename } from '../../platform/path';
import { planAppend } from './append';
import { createWriter, type Writer, type WriterOptions } from './writer';

export interface CompressOptions extends Omit<WriterOptions, 'format'>, TaskOptions {
  /** By default that of the file appended to, else the one that the target's suffix names, else gzip. */
  format?: WriterFormat | 'zip';
  /** By default each file's own. With null, neither a file's name nor its time is stored. */
  name?: string | null;
  /** @internal The name of each input that is not a path. */
  names?: readonly string[];
}

/** Compresses each input into a member or an entry of its own. A string is a path, which for a zip may be a folder's. */
export async function compress(
  inputs: readonly Input[],
  target: Output,
  options: CompressOptions = {},
): Promise<Compression> {
  const { append } = options;
  const chosen = options.format ?? (await archiveByDefault(target, append));
  const archive = archiveWriter(chosen);
  if (archive) return archive.write(inputs, target, options, directoryOf);
  const format = chosen as WriterFormat | undefined;
  return withInputs(inputs, target, options, async ({ mode, each, checkTarget }) => {
    const appendPlan =
      options.appendPlan ??
      (append ? await planAppend(target, { ...options, format, addsFiles: true }) : undefined);
    const writer = await createWriter(target, {
      ...options,
      format,
      mode,
      appendPlan,
      beforeReplacing: checkTarget,
    });
    try {
      await each(async (input, index) => {
        if (options.append && typeof target === 'string' && (await input.file?.isAt(target)))
          throw misuse(`${visible(target)} cannot be appended to itself`);
        const header = writerNamed(writer.format).storesNames
          ? headerOf(input, options.names?.[index] ?? rawNameOf(inputs[index]), options)
          : {};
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

/** Returns the archive format of the file appended to, or else of the name. Others are left to the writer. */
async function archiveByDefault(target: Output, append = false): Promise<Compression['format'] | undefined> {
  const mayHaveContent =
    append && typeof target === 'string' && ((await directTarget(target))?.hasContent ?? true);
  const file = mayHaveContent ? await FileSource.openIfThere(target) : undefined;
  const found = file?.size
    ? (await identify(sourceFeed(file), {}).finally(() => file.close())).format
    : formatForName(target);
  return archiveFormats().find(({ name }) => name === found)?.writer?.name;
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

/** Returns the base name of a path that is not UTF-8, read as Latin-1 as it would be in a gzip header. */
function rawNameOf(input: Input): string | undefined {
  if (typeof input !== 'string' || !hasRawBytes(input)) return undefined;
  const name = basename(input);
  return hasRawBytes(name) ? bytesOfName(name).toString('latin1') : name;
}

async function copy({ feed, onProgress }: NamedInput, writer: Writer): Promise<void> {
  for (const window = new ReadWindow(feed, 0); !window.atEnd;) {
    await window.load(window.end);
    await writer.write(window.bytes);
    onProgress({ done: window.end, total: feed.size });
  }
}
