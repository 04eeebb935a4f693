import { DamageError, GzlensError } from '../errors';
import type { Feed } from '../io/feed';
import { type Input, type OpenInput, openInput } from '../io/input';
import { type Output, type OutputOptions, type Write, writeOutput } from '../io/output';
import type { Report } from '../members/report';
import type { Event } from '../members/step';
import { inspect, type Inspector } from '../members/verify';
import type { ReaderOptions, TaskOptions } from '../options';
import type { Problem } from '../problem';
import { visible } from '../text/display';

const copySize = 1024 * 1024;

export interface ConcatenateOptions extends TaskOptions, Omit<ReaderOptions, 'cache'>, OutputOptions {
  /** What to call each input in messages. By default its path, else "input 2". */
  names?: readonly string[];
}

export interface Concatenation {
  memberCount: number;
  compressedSize: number;
  /** Bytes that were left out, and BGZF inputs without their end block. `input` is an index. */
  warnings: { input: number; problem: Problem }[];
}

/**
 * Joins gzip files by copying their members byte for byte, checking each on the way. Padding and junk are left
 * out, since other readers stop there. An input with an error throws a `DamageError` that names it, and a
 * target file stays as it was. The target may be one of the inputs.
 */
export async function concatenate(
  inputs: readonly Input[],
  target: Output,
  options: ConcatenateOptions = {},
): Promise<Concatenation> {
  if (inputs.length === 0) throw new GzlensError('invalid-argument', 'There are no files to concatenate');

  // Opening all first finds a missing file before any work is done. It takes no handles yet.
  const opened: OpenInput[] = [];
  try {
    for (const input of inputs) opened.push(await openInput(input, options.signal));
    const sizes = opened.map(({ feed }) => feed.size);
    const total = sizes.reduce(
      (sum, size) => (sum === undefined || size === undefined ? undefined : sum + size),
      0,
    );

    return await writeOutput(target, options, async (write) => {
      const result: Concatenation = { memberCount: 0, compressedSize: 0, warnings: [] };
      let before = 0;
      for (const [index, input] of inputs.entries()) {
        const name = options.names?.[index] ?? (typeof input === 'string' ? input : `input ${index + 1}`);
        const copier = new MemberCopier(opened[index].feed, name, write);
        const report = await copier.run({
          ...options,
          onProgress: ({ done }) => options.onProgress?.({ done: before + done, total }),
        });
        await opened[index].file?.checkUnchanged();
        await opened[index].close();
        before += report.compressedSize;
        result.memberCount += report.memberCount;
        result.compressedSize += copier.copiedSize;
        for (const problem of report.problems) result.warnings.push({ input: index, problem });
      }
      return result;
    });
  } finally {
    await Promise.all(opened.map((input) => input.close()));
  }
}

/** Follows a pass over one input, and copies the bytes of its members. */
class MemberCopier implements Inspector {
  copiedSize = 0;

  /** Runs of member bytes that are still to be copied. Only the last can still grow. */
  private runs: { start: number; end: number }[] = [];
  private inMember = false;
  private releasedOffset = 0;
  private readonly buffer = Buffer.allocUnsafeSlow(copySize);

  constructor(
    private readonly feed: Feed,
    private readonly name: string,
    private readonly write: Write,
  ) {}

  async run(options: TaskOptions & ReaderOptions): Promise<Report> {
    // A stream must keep its bytes until they are copied, not only until they are decoded.
    const held: Feed = {
      size: this.feed.size,
      lookAhead: this.feed.lookAhead,
      read: (target, offset) => this.feed.read(target, offset),
      release: (offset) => (this.releasedOffset = offset),
    };
    const report = await inspect({ feed: held }, options, this);
    for (const problem of report.problems) this.refuseError(problem);
    return report;
  }

  event(event: Event): void {
    const last = this.runs.at(-1);
    if (event.type === 'problem') {
      this.refuseError(event.problem);
    } else if (event.type === 'member') {
      const start = event.start.compressedOffset;
      if (last?.end !== start) this.runs.push({ start, end: start });
      this.inMember = true;
    } else if (event.type === 'member-end' && last) {
      last.end = event.facts.offset + event.facts.compressedSize;
      this.inMember = false;
    }
  }

  async pause(compressedOffset: number): Promise<void> {
    const last = this.runs.at(-1);
    if (last && this.inMember) last.end = compressedOffset;
    for (const run of this.runs) {
      while (run.start < run.end) {
        const count = await this.feed.read(this.buffer.subarray(0, run.end - run.start), run.start);
        if (count === 0)
          throw new GzlensError('changed', `${visible(this.name)} changed while it was being read`);
        await this.write(this.buffer.subarray(0, count));
        run.start += count;
        this.copiedSize += count;
      }
    }
    this.runs = this.runs.slice(-1);
    this.feed.release(this.releasedOffset);
  }

  private refuseError(problem: Problem): void {
    if (problem.severity !== 'error') return;
    throw new DamageError(problem, `Cannot concatenate ${visible(this.name)}: ${problem.message}`);
  }
}

/** A warning of `concatenate` as a sentence. */
export function describeWarning(name: string, { kind, message }: Problem): string {
  return `${visible(name)}: ${message}${kind === 'missing-bgzf-eof' ? '' : ' (left out)'}`;
}
