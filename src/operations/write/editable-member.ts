/** Decides whether a member may be edited, and reads it. */
import { formatSize, grouped, visible } from '../../base/display';
import { GzlensError, misuse } from '../../base/errors';
import { blankHeader } from '../../base/header';
import type { TaskOptions } from '../../base/options';
import { collect } from '../../core/decode/damage';
import type { StreamFormat } from '../../core/format/definition';
import { isSkippable } from '../../core/format/describe-member';
import type { MemberFile } from '../../core/read/member-file';
import { detectText } from '../../core/text/encoding';
import type { Rewriting, StoredMember } from '../../core/write/rewriting';
import { formatKind } from '../../formats/abilities';
import { formatsThat, streamFormat } from '../../formats/lookup';
import type { Container } from '../../open/container';
import type { FileSource } from '../../platform/files/file-source';

export interface EditedPart {
  /** What to call the file in messages. */
  name: string;
  /** Absent for the one member that holds all the content. */
  member?: number;
  /** The most content that the member may have. */
  limit: number;
}

export interface EditableMember extends StoredMember {
  onDisk: FileSource;
  rewriting: Rewriting;
  content: Buffer;
}

/** Throws with the reason if it may not. Undefined where no member is named and several have content. */
export async function editableMember(
  root: Container,
  { name, member, limit }: EditedPart,
  options: TaskOptions,
): Promise<EditableMember | undefined> {
  const { file } = root;
  const { onDisk, scan, stream } = file;
  const refusal = (reason: string): GzlensError => misuse(`${visible(name)} cannot be edited: ${reason}`);
  const check = (reason: string | undefined): void => {
    if (reason !== undefined) throw refusal(reason);
  };

  // All that is quick to tell comes first, since the scan of a large file takes long.
  const format = streamFormat(stream.format);
  const rewriting = format?.rewriting;
  if (!format) throw refusal(`it is a ${stream.format} archive, and only an entry of a zip can be saved`);
  if (!rewriting)
    throw refusal(`it is ${format.label ?? format.name}, and only ${formatsThat('rewriting')} can`);
  if (!onDisk) throw refusal(file.source.fileParts ? 'it is in several parts' : 'it is not on a disk');
  check(await rewriting.refuseFile?.(file));
  check(await refuseContent(root));
  await onDisk.checkWritable();

  const number = member ?? (await onlyMember(file, format, limit, options));
  await scan.until(() => number === undefined || scan.startOf(number) !== undefined, options);
  check(refuseDamage(file));
  if (number === undefined) return undefined;
  const { contentOffset } = await file.memberStart(number, options);
  const size = (): number =>
    scan.members.count >= number ? scan.members.get(number).size : scan.report.size - contentOffset;
  await scan.until(() => size() > limit || scan.report.problems.length > 0, options);
  if (size() > limit) throw tooLarge(name, limit);
  check(refuseDamage(file));

  const facts = scan.members.get(number);
  const stored = { file, facts, header: (await file.header(facts)) ?? blankHeader };
  if (isSkippable(format, stored.header))
    throw refusal(`${format.noun} ${grouped(number)} is a skippable one, which has no content`);
  check(await rewriting.refuseMember?.(stored));
  const content = await collect(file.chunks({ member: number }, { signal: options.signal }));
  if (detectText(content).binary) throw refusal('its content is not text');
  return { ...stored, onDisk, rewriting, content };
}

export function tooLarge(name: string, limit: number): GzlensError {
  return new GzlensError(
    'too-large',
    `${visible(name)} cannot be edited: the text is over the ${formatSize(limit)} limit for a document (gzlens.documentLimit)`,
  );
}

/** Whether no other member of a scanned file has content. */
export function holdsAllContent({ file, facts }: StoredMember): boolean {
  return facts.size === file.scan.report.size;
}

async function refuseContent(root: Container): Promise<string | undefined> {
  const format = await root.contentFormat();
  const kind = formatKind(format);
  if (kind === 'archive') return `it holds a ${format} archive, and not text`;
  return kind === 'stream' ? `it has several layers of compression, with ${format} inside` : undefined;
}

/** A warning counts too: bytes after the last member may be a signature of what is about to change. */
function refuseDamage({ scan: { report } }: MemberFile): string | undefined {
  const problem = report.problems.at(0);
  if (!problem) return undefined;
  return `${problem.severity === 'error' ? 'it is damaged' : 'it is not healthy'}. ${problem.message}`;
}

/** The only member with content. Where none has any, it is the first that could. */
async function onlyMember(
  file: MemberFile,
  format: StreamFormat,
  limit: number,
  options: TaskOptions,
): Promise<number | undefined> {
  const { scan } = file;
  let [first, checked] = [0, 0];
  const hasSeveral = (): boolean => {
    while (first === 0 && checked < scan.members.count)
      if (scan.members.get(++checked).size > 0) first = checked;
    return first > 0 && scan.report.size > scan.members.get(first).size;
  };
  await scan.until(() => hasSeveral() || scan.report.size > limit, options);
  if (hasSeveral()) return undefined;
  if (scan.report.size > 0) return first || checked + 1;
  for (let number = 1; number <= scan.members.count; number++)
    if (!isSkippable(format, await file.header(scan.members.get(number)))) return number;
  return 1;
}
