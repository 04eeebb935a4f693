import { isZeros } from '../../base/bytes/byte-source';
import { misuse } from '../../base/errors';
import type { TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { PendingDamage } from '../../core/decode/damage';
import { suffixOf } from '../../core/names/file-names';
import { sampleStream } from '../../core/read/decode-range';
import { MemberFile } from '../../core/read/member-file';
import type { MemberStream } from '../../core/read/member-stream';
import { archiveFormat, sequentialFormat } from '../../formats/lookup';
import { Container } from '../../open/container';
import { type Innermost, peekInnermost, unwrap } from '../../open/layers';
import { openStream, whileOpen } from '../../open/open-stream';
import { openWhole, openWholeSeekable } from '../../open/parts/open-whole';
import { contentName } from '../../open/suffixes';
import type { Input } from '../../platform/files/input';
import { basename } from '../../platform/path';
import { writeFolder } from '../../platform/stage/staged-folder';
import type { SaveOptions } from '../write/save';
import { extractMembers } from './extract-members';
import { unpackEntries, unpackInOrder } from './unpack';
import { type ExtractedFile, Unpacker } from './unpacker';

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
  const opening = (options.entries ? openWholeSeekable : openWhole)(input, options.signal);
  const damage = new PendingDamage(options.onProblem);
  return whileOpen(opening, async (opened) => {
    const stream = await openStream(opened.feed, options);
    const output = { ...options, mode: opened.mode, original: opened.file };
    const files = await writeFolder(folder, output, async (stage) => {
      const unpacker = new Unpacker(stage, damage, options.signal);
      const name = opened.file ? basename(opened.file.name ?? opened.file.path) : options.inputName;
      const archive =
        options.entries || options.members ? undefined : await archiveToExtract(stream, name, options);
      const sequential = archive && sequentialFormat(archive.format);
      if (options.entries ?? (archive && !sequential)) {
        await whileOpen(MemberFile.ofStream(stream, opened.source), (file) =>
          unpackEntries(new Container(file), options.entries, unpacker, options),
        );
      } else if (sequential) {
        const onProblem = (problem: Problem): void => damage.add(problem);
        const inner = await unwrap(stream, archive.layers - 1, { ...options, onProblem });
        await unpackInOrder(inner.stream, sequential, unpacker, inner.options).finally(inner.close);
      } else {
        await extractMembers(opened, name, stream, unpacker, options);
        return unpacker.finish();
      }
      await opened.file?.checkUnchanged();
      return unpacker.finish();
    });
    damage.raise();
    return files;
  });
}

/**
 * Returns the archive to extract, under any number of layers. The name decides where the content may be meant
 * as one file: for an indexed archive, as in `report.docx.gz`, and for zeros that could be an empty tar.
 */
export async function archiveToExtract(
  stream: MemberStream,
  name: string | undefined,
  options: TaskOptions,
): Promise<Innermost | undefined> {
  const innermost = await peekInnermost(stream, options);
  const format = archiveFormat(innermost.format);
  if (!format) return undefined;
  if (innermost.layers === 0) return innermost;
  const inner = contentName(name ?? '');
  // A web server compresses a zip and leaves its name as it is.
  if (format.readDirectory) return name !== undefined && inner === `${name}.out` ? innermost : undefined;
  return suffixOf(inner) in format.suffixes || !isZeros(await sampleStream(stream, options))
    ? innermost
    : undefined;
}
