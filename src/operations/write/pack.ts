/** Writes an archive that is compressed as a whole or not at all, such as a tar. */
import type { Feed } from '../../base/bytes/feed';
import type { Write } from '../../base/bytes/sink';
import { visible } from '../../base/display';
import { misuse } from '../../base/errors';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import { contentHeadSize, type Packer } from '../../core/format/definition';
import { decodeRange, sampleStream } from '../../core/read/decode-range';
import type { ArchiveWriteOptions, Compression } from '../../core/write/compression';
import { streamFormat } from '../../formats/lookup';
import { detectContent, identify } from '../../open/detect';
import { openStream, whileOpen } from '../../open/open-stream';
import { FileSource } from '../../platform/files/file-source';
import { type Input, isStream, openInput } from '../../platform/files/input';
import { isFolder } from '../../platform/files/files-below';
import { type Output, writeOutput } from '../../platform/output/output';
import { withInputs } from '../../platform/output/several-inputs';
import { directTarget } from '../../platform/output/target-path';
import { compressToMembers, copyFeed, type MemberOptions } from './compress-members';
import type { PackedLayout } from './layout';
import { createWriter, type WriterOptions } from './writer';

type Options = ArchiveWriteOptions & MemberOptions;

/** How a sole input holds the archive that is to be written. */
type Holding = 'plain' | 'compressed' | undefined;

export async function pack(
  inputs: readonly Input[],
  target: Output,
  layout: PackedLayout,
  options: Options,
): Promise<Compression> {
  const { packer, compression } = layout;
  if (options.append && typeof target !== 'string') throw misuse('Only a file can be appended to');
  if (!compression) checkNoCompression(packer, options);
  if (inputs.length === 1 && (await isTakenWhole(inputs[0], layout, options))) {
    const isRecompressed = !compression || (await peek(inputs[0], packer, options)) === 'compressed';
    return isRecompressed
      ? repack(inputs[0], target, layout, options)
      : compressToMembers(inputs, target, compression, options);
  }
  const { mode, skipped, writeTo } = await packer.pack(inputs, target, options);
  // The name and the time are for the entries, so the compression's header gets neither.
  const written = await writeArchive(target, layout, { ...options, mode, name: null, mtime: null }, writeTo);
  return { ...written, ...(skipped.length > 0 && { skipped }) };
}

function checkNoCompression({ name }: Packer, options: Options): void {
  const { level, strategy, dictionary, comment, checksum } = options;
  const given = Object.entries({
    level,
    strategy,
    dictionary,
    comment,
    checksum: checksum === false || null,
  });
  const option = given.find(([, value]) => value !== undefined && value !== null)?.[0];
  if (option) throw misuse(`A plain ${name} has no ${option}. Name the output .${name}.gz or .${name}.zst`);
}

/** Whether a sole input is the archive itself, and not an entry of it. One with no name cannot be an entry. */
async function isTakenWhole(input: Input, layout: PackedLayout, options: Options): Promise<boolean> {
  const isNameless = typeof input === 'string' ? await directTarget(input) : !options.names;
  if (isNameless && (layout.compression || !options.name)) return true;
  return (await peek(input, layout.packer, options)) !== undefined;
}

/** Looks into an input that can be read a second time. */
async function peek(input: Input, packer: Packer, options: Options): Promise<Holding> {
  if (typeof input === 'string' ? ((await directTarget(input)) ?? isFolder(input)) : isStream(input))
    return undefined;
  return whileOpen(openInput(input, options.signal), ({ feed }) => holdingOf(feed, packer, options));
}

async function holdingOf(
  feed: Feed,
  { name }: Packer,
  options: ReaderOptions & TaskOptions,
): Promise<Holding> {
  const { format } = await identify(feed, options);
  if (format === name) return 'plain';
  if (!streamFormat(format)) return undefined;
  const head = await sampleStream(await openStream(feed, options), options, contentHeadSize);
  return detectContent(head) === name ? 'compressed' : undefined;
}

/** Copies an archive byte for byte, with the new compression in place of its own. */
function repack(input: Input, target: Output, layout: PackedLayout, options: Options): Promise<Compression> {
  return withInputs([input], target, options, ({ mode, each, checkTarget }) =>
    writeArchive(target, layout, { ...options, mode, beforeReplacing: checkTarget }, (write) =>
      each(async (opened) => {
        const { feed, onProgress } = opened;
        const holding = await holdingOf(feed, layout.packer, options);
        if (holding === 'plain') return copyFeed(opened, write);
        if (!holding) {
          const what = typeof input === 'string' ? visible(input) : 'The input';
          throw misuse(`${what} is not a ${layout.packer.name}. To put it into one, give it a name (--name)`);
        }
        const stream = await openStream(feed, options);
        for await (const chunk of decodeRange(stream, {}, {}, { signal: options.signal, onProgress }))
          await write(chunk);
      }),
    ),
  );
}

/** With `append`, the target was found to be missing or empty. */
async function writeArchive(
  target: Output,
  { packer, compression }: PackedLayout,
  options: Omit<WriterOptions, 'format'>,
  produce: (write: Write) => Promise<void>,
): Promise<Compression> {
  if (!compression) {
    const force = options.append ? await isEmptyFile(target as string) : options.force;
    let size = 0;
    await writeOutput(target, { ...options, force }, (write) =>
      produce((bytes) => {
        size += bytes.length;
        return write(bytes);
      }),
    );
    return { format: packer.name, size, compressedSize: size };
  }
  const writer = await createWriter(target, { ...options, format: compression, addsFiles: true });
  try {
    await produce((bytes) => writer.write(bytes));
    await writer.finish();
  } finally {
    await writer.abort();
  }
  return { format: writer.format, size: writer.bytesIn, compressedSize: writer.bytesOut };
}

async function isEmptyFile(path: string): Promise<boolean> {
  return (await FileSource.open(path).catch(() => undefined))?.size === 0;
}
