import { basename } from 'node:path';
import { Container } from '../archive/container';
import { unpackEntries, unpackTar } from '../archive/unpack';
import { type ExtractedFile, Unpacker } from '../archive/unpacker';
import { misuse } from '../errors';
import { type Input, type OpenInput, openInput, openSeekable } from '../io/input';
import { type Stage, writeFolder } from '../io/staged-folder';
import { chosenMembers } from '../members/chosen-members';
import { PendingDamage } from '../members/damage';
import { holdsTar } from '../members/decode-range';
import { MemberFile } from '../members/member-file';
import { MemberStream } from '../members/member-stream';
import { contentName, DistinctNames, safeBaseName } from './file-names';
import type { SaveOptions } from './save';

export interface ExtractOptions extends SaveOptions {
  /** Only these entries or folders of an archive. A path may go on through containers inside. */
  entries?: readonly string[];
  /** @internal The name of an input that is not a path. */
  inputName?: string;
}

/**
 * Writes an archive's entries with their times and permissions, or each gzip member under its stored name and time.
 * No file appears until all are written. What decodes of a damaged one is written too, and then a `DamageError` is
 * thrown. With `members`, a compressed tar counts as its members.
 */
export async function extract(
  input: Input,
  folder: string,
  options: ExtractOptions = {},
): Promise<ExtractedFile[]> {
  if (options.entries && options.members) throw misuse('Choose entries or members, not both');
  const opened = await (options.entries ? openSeekable : openInput)(input, options.signal);
  const damage = new PendingDamage(options.onProblem);
  try {
    const stream = await MemberStream.open(opened.feed, options);
    const output = { ...options, mode: opened.mode, original: opened.file };
    const files = await writeFolder(folder, output, async (stage) => {
      const unpacker = new Unpacker(stage, damage);
      if (options.entries ?? (stream.zip && !options.members)) {
        const file = await MemberFile.ofStream(stream, opened.source);
        await unpackEntries(new Container(file), options.entries, unpacker, damage, options).finally(() =>
          file.close(),
        );
      } else if (!options.members && (await holdsTar(stream, options))) {
        await unpackTar(stream, unpacker, damage, options);
      } else {
        return extractMembers(opened, stream, stage, damage, options);
      }
      await opened.file?.checkUnchanged();
      return unpacker.files;
    });
    damage.raise();
    return files;
  } finally {
    await opened.close();
  }
}

async function extractMembers(
  input: OpenInput,
  stream: MemberStream,
  stage: Stage,
  damage: PendingDamage,
  options: ExtractOptions,
): Promise<ExtractedFile[]> {
  const inputName = input.file ? basename(input.file.path) : options.inputName;
  const fallback = inputName === undefined ? 'content' : contentName(inputName);
  const members = chosenMembers(input, stream, options, damage);
  const files: ExtractedFile[] = [];
  const add = (path: string, mtime: number | null, produce: Parameters<Stage['addFile']>[2]): Promise<void> =>
    stage.addFile([path], { mtime }, async (file) => {
      await produce(file);
      files.push({ path, size: file.size });
    });
  // Only gzip gives its members names. In the other formats they are pieces of one file.
  if (stream.format !== 'gzip' && !options.members) {
    await add(fallback, null, async ({ write }) => {
      for await (const { copyTo } of members) await copyTo(write);
    });
    return files;
  }
  const names = new DistinctNames();
  for await (const { header, copyTo } of members) {
    // Without a header there is no content either, only a problem to report.
    if (!header) await copyTo(() => Promise.resolve());
    else
      await add(names.claim(safeBaseName(header.name ?? '') ?? fallback), header.mtime, async ({ write }) => {
        await copyTo(write);
      });
  }
  return files;
}
