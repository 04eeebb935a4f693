/** Writes a draft as a zip. */
import { ReadWindow } from '../../../base/bytes/read-window';
import type { Sink } from '../../../base/bytes/sink';
import type { ReaderOptions, TaskOptions } from '../../../base/options';
import { FileSource } from '../../../platform/files/file-source';
import type { OpenInput } from '../../../platform/files/input';
import { pauseIfDue } from '../../../platform/slices';
import type { ZipArchive } from '../read/archive';
import { methods } from '../records/record';
import { type Deflated, deflateAhead, type SmallFile } from './deflate-ahead';
import type { Draft, Item } from './draft';
import { isMimetype } from './mimetype';
import { ZipOutput } from './output';
import { secretsOf } from './secrets';

/** A file up to this size is read in one go. A larger one is compressed in pieces, which the cores share. */
const maxSmallSize = 1024 * 1024;

export interface Plan {
  draft: Draft;
  base?: ZipArchive;
  comment: Buffer;
}

export interface ZipSizes {
  /** The size of the content that was added. */
  size: number;
  compressedSize: number;
}

/** Bytes before and after the old zip stay, since they may be a program that unpacks it. */
export async function writeDraft(
  { draft, base, comment }: Plan,
  sink: Sink,
  options: ReaderOptions & TaskOptions,
): Promise<ZipSizes> {
  const secrets = await secretsOf(draft, base, options);
  const output = new ZipOutput(sink, options);
  const items = draft.inOrder();
  const total = items.reduce(
    (sum, { content, old }) => sum + (content?.input.feed.size ?? old?.compressedSize ?? 0),
    0,
  );
  let [done, size] = [0, 0];
  const advance = (count: number): void =>
    options.onProgress?.({ done: (done += count), total: total || undefined });
  const { stored = [], location } = base?.central ?? {};
  const first = stored.reduce((least, { offset }) => Math.min(least, offset), location?.start ?? 0);
  if (base) await output.copyBytes(base.blocks, 0, first);
  const small = smallToDeflate(items.filter((item) => !secrets.has(item)));
  const ahead = deflateAhead([...small.values()], options);
  for (const item of items) {
    await pauseIfDue();
    const { content, old } = item;
    if (base && old && !content) {
      await output.copyEntry(base, old, draft.recordOf(item));
      advance(old.compressedSize);
      continue;
    }
    const record = draft.recordOf(item);
    if (small.has(item)) {
      const deflated = (await ahead.next()).value as Deflated;
      await output.addDeflated(record, deflated);
      size += deflated.size;
      advance(deflated.size);
      continue;
    }
    await output.startEntry(record, content?.options ?? {}, secrets.get(item), content?.input.source);
    if (content) size += await copyInput(content.input, output, advance);
  }
  await output.finish(comment);
  if (base && location) await output.copyBytes(base.blocks, location.end, base.bytes.size);
  return { size, compressedSize: output.size };
}

/** Picks the small files that are to be deflated. A `mimetype` is not among them, since it may have to be stored. */
function smallToDeflate(items: Item[]): Map<Item, SmallFile> {
  const small = new Map<Item, SmallFile>();
  for (const item of items) {
    const { content, record } = item;
    const file = content && smallFileOf(content.input);
    if (file && record?.method === methods.deflate && !isMimetype(record))
      small.set(item, { file, compression: content.options });
  }
  return small;
}

function smallFileOf({ file }: OpenInput): FileSource | undefined {
  return file instanceof FileSource && file.size > 0 && file.size <= maxSmallSize ? file : undefined;
}

async function copyInput(
  input: OpenInput,
  output: ZipOutput,
  advance: (count: number) => void,
): Promise<number> {
  const small = smallFileOf(input);
  if (small) {
    const bytes = Buffer.allocUnsafe(small.size);
    small.readWhole(bytes);
    await output.write(bytes);
    advance(bytes.length);
    return bytes.length;
  }
  const window = new ReadWindow(input.feed, 0);
  while (!window.atEnd) {
    await window.load(window.end);
    await output.write(window.bytes);
    advance(window.bytes.length);
  }
  await input.file?.checkUnchanged();
  await input.close();
  return window.end;
}
