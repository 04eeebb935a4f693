import type { Write } from '../../base/bytes/sink';
import type { Header } from '../../base/header';
import { highestNamed, type MemberChoice, rangesOf } from '../../base/member-choice';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { PendingDamage } from '../../core/decode/damage';
import type { RestartPoint } from '../../core/decode/step';
import { EventReader } from '../../core/read/event-reader';
import { type MemberStream, noSuchMember } from '../../core/read/member-stream';
import { openFile, whileOpen } from '../../open/open-stream';
import type { OpenInput } from '../../platform/files/input';

interface ChosenMember {
  header: Header | null;
  /** Writes the content and resolves to its size. It must be called before the next member is asked for. */
  copyTo: (write: Write) => Promise<number>;
}

/** Yields the chosen members in one pass. If a choice is given, only their problems are reported. */
export async function* chosenMembers(
  input: OpenInput,
  stream: MemberStream,
  options: ReaderOptions & TaskOptions & { members?: MemberChoice },
  damage: PendingDamage,
): AsyncGenerator<ChosenMember, void> {
  const ranges = rangesOf(options.members);
  const highest = highestNamed(ranges);
  if (options.members) stream.checkHasMembers();
  const start = await startOf(input, ranges[0].first, options);
  const events = new EventReader(stream, options, { start, ahead: { content: true } });

  const copyTo = async (write: Write): Promise<number> => {
    for (let event = await events.next(); event; event = await events.next()) {
      if (event.type === 'content') await write(event.bytes);
      else if (event.type === 'problem') damage.add(event.problem);
      else if (event.type === 'member-end') return event.facts.size;
    }
    return 0;
  };
  try {
    let number = 0;
    for (let event = await events.next(); event; event = await events.next()) {
      if (event.type === 'problem' && !options.members) damage.add(event.problem);
      if (event.type !== 'member') continue;
      number = event.start.member;
      if (number >= ranges[0].first) yield { header: event.header(), copyTo };
      if (number === ranges[0].last) ranges.shift();
      if (ranges.length === 0) break;
    }
    if (options.members && number < highest) throw noSuchMember(highest, number);
  } finally {
    events.close();
  }
  await input.file?.checkUnchanged();
}

/** Finds the restart point of the first wanted member, which a cached seek index may know without a scan. */
async function startOf(
  { source }: OpenInput,
  member: number,
  options: ReaderOptions & TaskOptions,
): Promise<RestartPoint | undefined> {
  if (!source || member === 1) return undefined;
  return whileOpen(openFile(source, options), (file) => file.memberStart(member, options));
}
