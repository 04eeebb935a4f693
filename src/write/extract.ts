import { Container } from '../archive/container';
import { unpackEntries, unpackTar } from '../archive/unpack';
import { type ExtractedFile, Unpacker } from '../archive/unpacker';
import { misuse } from '../errors';
import { type Input, openInput, openSeekable } from '../io/input';
import { writeFolder } from '../io/staged-folder';
import { PendingDamage } from '../members/damage';
import { holdsTar } from '../members/decode-range';
import { MemberFile } from '../members/member-file';
import { MemberStream } from '../members/member-stream';
import { extractMembers } from './extract-members';
import type { SaveOptions } from './save';

export interface ExtractOptions extends SaveOptions {
  /** Only these entries or folders of an archive. A path may go on through containers inside. */
  entries?: readonly string[];
  /** @internal The name of an input that is not a path. */
  inputName?: string;
}

/**
 * Writes an archive's entries with their times and permissions, or each gzip member under its stored name and time.
 * No file appears until all are written. What decodes of a damaged one is written too, one that cannot be written
 * does not stop the others, and then a `DamageError` is thrown. With `members`, a compressed tar counts as its members.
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
      const unpacker = new Unpacker(stage, damage, options.signal);
      if (options.entries ?? (stream.zip && !options.members)) {
        const file = await MemberFile.ofStream(stream, opened.source);
        await unpackEntries(new Container(file), options.entries, unpacker, damage, options).finally(() =>
          file.close(),
        );
      } else if (!options.members && (await holdsTar(stream, options))) {
        await unpackTar(stream, unpacker, damage, options);
      } else {
        await extractMembers(opened, stream, unpacker, damage, options);
        return unpacker.finish();
      }
      await opened.file?.checkUnchanged();
      return unpacker.finish();
    });
    damage.raise();
    return files;
  } finally {
    await opened.close();
  }
}
