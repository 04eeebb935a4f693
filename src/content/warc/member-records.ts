/** Reads the records of a file whose members are WARC records, as crawlers write `.warc.gz` and `.warc.zst`. */
import type { TaskOptions } from '../../base/options';
import type { Event, MemberFacts } from '../../core/decode/step';
import { sampleStream } from '../../core/read/decode-range';
import type { MemberFile } from '../../core/read/member-file';
import type { MemberStream } from '../../core/read/member-stream';
import { signatureSize, startsRecord, type WarcRecord } from './record';
import { RecordCollector } from './record-collector';

/** Decoding the rest of a member this large takes longer than starting a new pass at the next one. */
const skippedSize = 512 * 1024;

const verdicts = new WeakMap<MemberStream, boolean>();

/** Whether the content starts with a record. This does not consume a pipe. */
export async function isWarc(stream: MemberStream, options: TaskOptions): Promise<boolean> {
  const verdict =
    verdicts.get(stream) ??
    (stream.hasMembers &&
      !stream.decoding.files &&
      startsRecord(await sampleStream(stream, options, signatureSize)));
  verdicts.set(stream, verdict);
  return verdict;
}

/**
 * Reads the records of some members, which the scan must have passed. Members that follow each other share a pass.
 * @param numbers The members, in ascending order.
 * @param keep Makes what is returned for a record, since the heads of many records would take much memory.
 * @returns What was kept, by the member's number. A member that is not one record is left out.
 */
export async function readRecords<Kept>(
  file: MemberFile,
  numbers: readonly number[],
  keep: (record: WarcRecord) => Kept,
  options: TaskOptions,
): Promise<Map<number, Kept>> {
  const kept = new Map<number, Kept>();
  if (!(await isWarc(file.stream, options))) return kept;
  const collector = new RecordCollector();
  let index = 0;
  let facts: MemberFacts;
  const take = (event: Event): boolean => {
    collector.take(event);
    const { number, size } = facts;
    const skipsRest = event.type === 'content' && collector.isFull && size > skippedSize;
    if (!skipsRest && event.type !== 'member-end') return false;
    const record = collector.record(size);
    if (record) kept.set(number, keep(record));
    if (skipsRest || numbers[index + 1] !== number + 1) return true;
    facts = file.scan.members.get(numbers[++index]);
    return false;
  };
  for (; index < numbers.length; index++) {
    facts = file.scan.members.get(numbers[index]);
    await file.stream.startPass({ start: file.scan.startOf(facts.number) }).run(take, options);
  }
  return kept;
}

/** Reads the record of one member, once the scan has passed it. */
export async function recordOf(
  file: MemberFile,
  member: number,
  options: TaskOptions,
): Promise<WarcRecord | undefined> {
  await file.facts(member, options);
  return (await readRecords(file, [member], (record) => record, options)).get(member);
}
