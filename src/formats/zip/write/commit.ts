/** Writes a draft as a zip. */
import { ReadWindow } from '../../../base/bytes/read-window';
import type { Sink } from '../../../base/bytes/sink';
import type { ReaderOptions, TaskOptions } from '../../../base/options';
import type { OpenInput } from '../../../platform/files/input';
import type { ZipArchive } from '../read/archive';
import type { Draft } from './draft';
import { ZipOutput } from './output';
import { secretsOf } from './secrets';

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
  for (const item of items) {
    const { content, old } = item;
    if (base && old && !content) {
      await output.copyEntry(base, old, draft.recordOf(item));
      advance(old.compressedSize);
      continue;
    }
    const record = draft.recordOf(item);
    await output.startEntry(record, content?.options ?? {}, secrets.get(item), content?.input.source);
    if (content) size += await copyInput(content.input, output, advance);
  }
  await output.finish(comment);
  if (base && location) await output.copyBytes(base.blocks, location.end, base.bytes.size);
  return { size, compressedSize: output.size };
}

async function copyInput(
  input: OpenInput,
  output: ZipOutput,
  advance: (count: number) => void,
): Promise<number> {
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
