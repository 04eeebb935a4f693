/** Decides what `compress` writes, from the format that was given, the target's name and the target's content. */
import { sourceFeed } from '../../base/bytes/feed';
import type { Format, WriterFormat } from '../../base/format';
import type { Packer } from '../../core/format/definition';
import type { Compression } from '../../core/write/compression';
import { archiveFormats, archiveWriter, packerNamed } from '../../formats/lookup';
import { identify } from '../../open/detect';
import { compressionForName, formatForName, packerForName } from '../../open/suffixes';
import { FileSource } from '../../platform/files/file-source';
import type { Output } from '../../platform/output/output';
import { directTarget } from '../../platform/output/target-path';
import { cannotAppendArchive } from './append';

export interface LayoutOptions {
  format?: Compression['format'];
  archive?: Packer['name'];
  append?: boolean;
}

/** An archive such as a tar, and the compression around it, if any. */
export interface PackedLayout {
  packer: Packer;
  compression: WriterFormat | undefined;
}

/** Without a format, members are appended in that of the target. */
export type Layout = PackedLayout | { packer?: never; format: Compression['format'] | undefined };

export async function layoutOf(target: Output, options: LayoutOptions): Promise<Layout> {
  const found = options.append && typeof target === 'string' ? await formatOfContent(target) : undefined;
  if (found) {
    const wanted = packerNamed(options.archive ?? options.format);
    if (wanted) throw cannotAppendArchive(target as string, wanted.name);
    return { format: options.format ?? archiveFormats().find(({ name }) => name === found)?.writer?.name };
  }
  const format = options.format ?? formatForName(target);
  const own = packerNamed(format);
  if (own) return { packer: own, compression: compressionForName(target) };
  if (archiveWriter(format)) return { format };
  const packer = packerNamed(options.archive) ?? packerForName(target);
  // Another writer may make the target before an append does, so only a format that was given is passed on.
  return packer ? { packer, compression: format as WriterFormat } : { format: options.format };
}

/** Returns undefined for a target that is missing or empty, or that is a device or a pipe. */
async function formatOfContent(target: string): Promise<Format | undefined> {
  if ((await directTarget(target))?.hasContent === false) return undefined;
  const file = await FileSource.openIfThere(target);
  return file?.size ? (await identify(sourceFeed(file), {}).finally(() => file.close())).format : undefined;
}
