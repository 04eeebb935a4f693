/** Writes a part of a compressed file to another file. */
import { Splicer } from '../../base/bytes/splicer';
import { highestNamed, type MemberChoice, type MemberRange, rangesOf } from '../../base/member-choice';
import type { DecodeOptions, ReaderOptions } from '../../base/options';
import { PendingDamage } from '../../core/decode/damage';
import type { MemberFacts } from '../../core/decode/step';
import type { MemberFile } from '../../core/read/member-file';
import { streamFormat, writerOf } from '../../formats/lookup';
import { openFile, openStream, whileOpen } from '../../open/open-stream';
import { openWhole, openWholeSeekable } from '../../open/parts/open-whole';
import { checkNameOfCopy } from '../../open/suffixes';
import type { StoredSource } from '../../platform/files/file-source';
import type { Input } from '../../platform/files/input';
import { type Output, type OutputOptions, writeOutput } from '../../platform/output/output';
import { chosenMembers } from '../read/chosen-members';

export interface SaveOptions extends DecodeOptions, ReaderOptions, OutputOptions {
  /** The members to save. By default all are saved. */
  members?: MemberChoice;
}

export interface Saved {
  memberCount: number;
  /** The number of bytes that were written. */
  size: number;
}

/** Writes the members' content, joined. All that decodes is written, and then any damage is thrown. */
export async function saveContent(input: Input, target: Output, options: SaveOptions = {}): Promise<Saved> {
  const damage = new PendingDamage(options.onProblem);
  const saved = { memberCount: 0, size: 0 };
  await whileOpen(openWhole(input, options.signal), async (opened) => {
    const stream = await openStream(opened.feed, options);
    const output = { ...options, mode: opened.mode, original: opened.file };
    await writeOutput(target, output, async (write) => {
      for await (const { copyTo } of chosenMembers(opened, stream, options, damage)) {
        saved.size += await copyTo(write);
        saved.memberCount++;
      }
    });
  });
  damage.raise();
  return saved;
}

/** Writes the content of an entry that is open, and resolves to its size. `original` is the archive's file. */
export function saveEntry(
  content: MemberFile,
  target: Output,
  options: DecodeOptions & OutputOptions & { original?: StoredSource },
): Promise<number> {
  return writeOutput(target, { ...options, mode: options.original?.derivedMode }, async (write) => {
    let size = 0;
    for await (const chunk of content.chunks({}, options)) {
      await write(chunk);
      size += chunk.length;
    }
    return size;
  });
}

/** Copies members byte for byte. A damaged one is copied as it is, and then its damage is thrown. */
export async function saveMembers(input: Input, target: Output, options: SaveOptions = {}): Promise<Saved> {
  const ranges = rangesOf(options.members);
  const opened = await openWholeSeekable(input, options.signal);
  return whileOpen(openFile(opened.source, options), async (file) => {
    const output = { ...options, mode: opened.mode, original: opened.file };
    const saved = await writeOutput(target, output, async (write) => {
      const { scan } = file;
      checkNameOfCopy(target, file.stream.format, input);
      await file.facts(highestNamed(ranges), options);
      await scan.until(() => scan.members.count >= ranges[ranges.length - 1].last, options);

      const splicer = new Splicer(opened.feed, write, options.signal);
      let memberCount = 0;
      let last = scan.members.get(ranges[0].first);
      for (last of factsIn(file, ranges)) {
        splicer.copy(last.offset, last.offset + last.compressedSize);
        memberCount++;
      }
      // A variant such as BGZF must end with an empty member, which is added if the copy lacks it.
      const format = streamFormat(file.stream.format);
      const writer = format && last.size > 0 ? writerOf(format, await file.header(last)) : undefined;
      if (writer?.wrote) splicer.insert(writer.encoder({}).close());
      await splicer.drain((done) => options.onProgress?.({ done, total: opened.source.size }));
      await opened.file?.checkUnchanged();
      return { memberCount, size: splicer.size };
    });

    const damage = new PendingDamage(options.onProblem);
    for (const problem of file.scan.report.problems) {
      const { member } = problem;
      if (member !== null && ranges.some(({ first, last }) => first <= member && member <= last))
        damage.add(problem);
    }
    damage.raise();
    return saved;
  });
}

function* factsIn({ scan: { members } }: MemberFile, ranges: MemberRange[]): Generator<MemberFacts> {
  for (const { first, last } of ranges) {
    for (let number = first; number <= Math.min(last, members.count); number++) yield members.get(number);
  }
}
