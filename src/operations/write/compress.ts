import type { WriterFormat } from '../../base/format';
import type { TaskOptions } from '../../base/options';
import type { Compression } from '../../core/write/compression';
import { archiveWriter } from '../../formats/lookup';
import { directoryOf } from '../../open/open-stream';
import { checkIsNoPart } from '../../open/parts/open-whole';
import type { Input } from '../../platform/files/input';
import type { Output } from '../../platform/output/output';
import { checkInputList } from '../../platform/output/several-inputs';
import { betweenWriters } from '../../platform/output/target-lock';
import { compressToMembers } from './compress-members';
import { type Layout, layoutOf } from './layout';
import { pack } from './pack';
import type { WriterOptions } from './writer';

export interface CompressOptions extends Omit<WriterOptions, 'format'>, TaskOptions {
  /**
   * By default that of the file appended to, else the one that the target's suffix names, else gzip. A name such as
   * `a.tar.gz` gives a tar inside any format but zip.
   */
  format?: WriterFormat | 'zip' | 'tar';
  /** By default each file's own. With null, neither a file's name nor its time is stored. */
  name?: string | null;
  /** @internal The name of each input that is not a path. */
  names?: readonly string[];
  /** @internal The archive to write inside the compression, whatever the target's name. */
  archive?: Compression['format'];
}

/** Compresses each input into a member or an entry of its own. A string is a path; a zip or a tar takes folders too. */
export async function compress(
  inputs: readonly Input[],
  target: Output,
  options: CompressOptions = {},
): Promise<Compression> {
  checkInputList(inputs);
  const layout = await (options.append ? layoutForAppending(target, options) : layoutOf(target, options));
  if (layout.packer) return pack(inputs, target, layout, options);
  const archive = archiveWriter(layout.format);
  if (archive) return archive.write(inputs, target, options, directoryOf);
  return compressToMembers(inputs, target, layout.format as WriterFormat | undefined, options);
}

function layoutForAppending(target: Output, options: CompressOptions): Promise<Layout> {
  return betweenWriters(target, options, async () => {
    await checkIsNoPart(target, options);
    return layoutOf(target, options);
  });
}
