/** Compresses each input into a member of its own. */
import { ReadWindow } from '../../base/bytes/read-window';
import type { Write } from '../../base/bytes/sink';
import { visible } from '../../base/display';
import { GzlensError, misuse } from '../../base/errors';
import type { WriterFormat } from '../../base/format';
import type { HeaderOptions } from '../../base/header';
import type { TaskOptions } from '../../base/options';
import type { Compression } from '../../core/write/compression';
import { writerNamed } from '../../formats/lookup';
import type { Input } from '../../platform/files/input';
import { bytesOfName, hasRawBytes } from '../../platform/files/raw-names';
import { isFolder } from '../../platform/files/files-below';
import type { Output } from '../../platform/output/output';
import { type NamedInput, withInputs } from '../../platform/output/several-inputs';
import { basename } from '../../platform/path';
import { planAppend } from './append';
import { createWriter, type WriterOptions } from './writer';

export interface MemberOptions extends Omit<WriterOptions, 'format'>, TaskOptions {
  /** The name of each input that is not a path. */
  names?: readonly string[];
}

export async function compressToMembers(
  inputs: readonly Input[],
  target: Output,
  format: WriterFormat | undefined,
  options: MemberOptions,
): Promise<Compression> {
  const { append } = options;
  refuseFolders(inputs);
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
        await copyFeed(input, (bytes) => writer.write(bytes));
      });
      await writer.finish();
    } finally {
      await writer.abort();
    }
    return { format: writer.format, size: writer.bytesIn, compressedSize: writer.bytesOut };
  });
}

/** A member cannot hold a folder, so the error says what can. */
function refuseFolders(inputs: readonly Input[]): void {
  for (const input of inputs) {
    if (typeof input !== 'string' || !isFolder(input)) continue;
    const advice = 'To compress one, name the output .tar.gz, .tar.zst or .zip';
    throw new GzlensError('io', `Cannot read ${visible(input)}: it is a folder. ${advice}`);
  }
}

function headerOf({ file }: NamedInput, ownName: string | undefined, options: MemberOptions): HeaderOptions {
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

export async function copyFeed({ feed, onProgress }: NamedInput, write: Write): Promise<void> {
  for (const window = new ReadWindow(feed, 0); !window.atEnd;) {
    await window.load(window.end);
    await write(window.bytes);
    onProgress({ done: window.end, total: feed.size });
  }
}
