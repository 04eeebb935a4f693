/** Opens a text as a log: samples its first lines, and asks its file for the time that gives those lines a year. */
import { visible } from '../../base/display';
import type { TaskOptions, TimeOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { collect, ignoreProblem } from '../../core/decode/damage';
import { toProblem } from '../../core/decode/faults';
import { sampleStream } from '../../core/read/decode-range';
import type { FileAsMember } from '../../core/read/decoding';
import type { MemberFile } from '../../core/read/member-file';
import type { MemberStream } from '../../core/read/member-stream';
import { detectText, type TextForm, textSampleSize } from '../../core/text/encoding';
import { Transcoder } from '../../core/text/transcoder';
import { type DetectedTimes, detectTimes, type FileTimes, yearEndOf } from './detect-times';
import { day } from './moment';
import { timeNearStart } from './records';
import { skip } from './time-parts';
import { TimeReader } from './time-reader';

/** This much is sampled if less leaves the order of day and month open. */
const longSampleSize = 1024 * 1024;

export interface Log extends DetectedTimes {
  /** Set for files with no year in their dates that may span more than one. Each file then has a year of its own. */
  files?: readonly FileAsMember[];
  /** Whether it is being followed, so that its file's time moves on with the clock. */
  isLive?: boolean;
}

type Options = TimeOptions & Pick<TaskOptions, 'signal'>;

export async function logOfFile(
  file: MemberFile,
  form: TextForm,
  options: Options & { member?: number },
): Promise<Log> {
  const { member, signal } = options;
  const sample = (length: number): Promise<Buffer> =>
    collect(file.chunks({ member, length }, { signal, onProblem: ignoreProblem }));
  const header = await (member === undefined
    ? file.stream.firstHeader()
    : file.header(await file.facts(member, { signal })));
  const times = timesOf(file.mtime, header?.mtime);
  const files = member === undefined ? file.stream.decoding.files : undefined;
  if (!files) return readLog(sample, form, times, options);

  const oldest = Math.min(times.stored ?? Infinity, 1000 * files[0].mtime);
  const log = await readLog(sample, form, { ...times, stored: oldest }, options);
  return log.hasYear || times.modified - (log.first ?? oldest) < 300 * day ? log : { ...log, files };
}

/** The stream can still be read from its start afterwards. */
export async function logOfStream(stream: MemberStream, form: TextForm, options: Options): Promise<Log> {
  const times = timesOf(undefined, (await stream.firstHeader())?.mtime);
  return readLog((length) => sampleStream(stream, options, length), form, times, options);
}

/** Names each file of a rotated log that starts with lines whose times the log's rules do not read. */
export async function unreadFiles({ stream }: MemberFile, { rules }: Log): Promise<Problem[]> {
  const reader = TimeReader.of(rules);
  const problems: Problem[] = [];
  for (const file of rules.main ? (stream.decoding.files ?? []) : []) {
    const head = await file.head();
    const lines = linesOf(head, Infinity, detectText(head)).filter((line) => /^\S/.test(line));
    // A short file with no times at all may be the rest of a stack trace.
    const seemsOwn = lines.length >= 50 || lines.some((line) => skip(timeNearStart, line, 0) >= 0);
    if (!seemsOwn || lines.some((line) => reader.read(line, 0, line.length))) continue;
    const message =
      `${visible((await file.header()).name ?? '')} does not start with timestamps like those of the oldest file, so its ` +
      'lines may be left out of a time range. Read that file alone';
    problems.push(toProblem({ kind: 'no-timestamps', offset: 0, length: 0, message }, null, 0));
  }
  return problems;
}

/** The `yearEnd` for a content offset among some files, and the offset of the next file if a pass has entered it. */
export function yearAt(files: readonly FileAsMember[], offset: number): { yearEnd: number; end: number } {
  const index = files.findLastIndex(
    ({ entered }) => entered !== undefined && entered.contentOffset <= offset,
  );
  const { mtime, entered } = files[Math.max(index, 0)];
  return {
    yearEnd: yearEndOf(timesOf(mtime, entered?.storedTime), undefined),
    end: files.at(index + 1)?.entered?.contentOffset ?? Infinity,
  };
}

/** Both times are in seconds. A pipe is taken to be written now. */
export function timesOf(modified: number | undefined, stored: number | null | undefined): FileTimes {
  return {
    modified: modified === undefined ? Date.now() : 1000 * modified,
    stored: stored ? 1000 * stored : undefined,
  };
}

async function readLog(
  sample: (length: number) => Promise<Buffer>,
  form: TextForm,
  times: FileTimes,
  options: TimeOptions,
): Promise<Log> {
  const detect = async (length: number): Promise<Log> =>
    detectTimes(linesOf(await sample(length), length, form), times, options);
  const log = await detect(textSampleSize);
  return log.ambiguity ? detect(longSampleSize) : log;
}

/** The lines of a sample, with a character for each byte. One that the sample's limit cuts is left out. */
export function linesOf(sample: Buffer, limit: number, form: TextForm): string[] {
  const transcoder = new Transcoder(form);
  const parts = [...transcoder.push(sample), ...transcoder.finish()];
  const lines = parts
    .map(({ bytes }) => bytes.toString('latin1'))
    .join('')
    .split(form.lineEnd);
  return sample.length < limit || lines.length === 1 ? lines : lines.slice(0, -1);
}
