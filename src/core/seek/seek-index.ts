/**
 * What a pass has learned about a file: its members, its problems, and restart points.
 *
 * An index is saved and shared only up to its tail, the latest restart point that its pass has reached. So a
 * pass that was stopped, a finished pass and a file that has grown are all one case: resume at the tail.
 */
import type { Format } from '../../base/format';
import type { LineRules } from '../decode/line-rules';
import { MemberTable } from '../decode/member-table';
import { addToReport, emptyReport, type Report } from '../decode/report';
import { type Event, fileStart, type RestartPoint } from '../decode/step';
import type { TextForm } from '../text/encoding';
import { LineCounter } from '../text/line-counter';
import type { SplitState } from '../text/sections';
import { type Checkpoint, checkpointAt, Checkpoints, restartPointOf } from './checkpoints';
import { IndexLines } from './index-lines';

/** In the file's last `tailZone` bytes, the tail moves to a block after every `tailSpacing` of content. */
export const tailZone = 128 * 1024;
const tailSpacing = 64 * 1024;

/** A copy of an index up to its tail. It does not change when the index grows. */
export interface Snapshot {
  form: TextForm;
  report: Report;
  spacing: number;
  checkpoints: Checkpoint[];
  tail: Checkpoint;
  members: Uint8Array[];
}

export interface IndexOptions {
  /** The form in which to count lines, instead of the one that would be detected. */
  form?: TextForm;
  /** The index records nothing after this many members. */
  maxMembers?: number;
}

/** A restart point, with the state that is needed to go on counting lines from there. */
export interface CountedPoint extends Omit<Checkpoint, 'packed'> {
  point: RestartPoint;
}

export class SeekIndex {
  members = new MemberTable();
  report: Report;
  checkpoints = new Checkpoints();
  /** The start of the last member that the pass has entered. */
  latest: RestartPoint | undefined;
  tail = {
    point: fileStart,
    lineEnds: 0,
    split: undefined as SplitState | undefined,
    /** How many problems the report had listed at that point. */
    listed: 0,
    counts: { errorCount: 0, warningCount: 0, uncheckedCount: 0 },
  };

  readonly lines: IndexLines;
  /** The latest restart point that has been packed, kept so that a large history is not deflated again for the tail. */
  private lastPacked: { point: RestartPoint; checkpoint: Checkpoint } | undefined;

  constructor(
    format: Format,
    compressedSize: number,
    private readonly options: IndexOptions = {},
  ) {
    this.report = { ...emptyReport(format), compressedSize };
    this.lines = new IndexLines(options.form, () => this.forgetLineEnds());
  }

  static restore(snapshot: Snapshot, compressedSize: number): SeekIndex {
    const { form, report, tail } = snapshot;
    const index = new SeekIndex(report.format, compressedSize);
    index.report = { ...report, compressedSize, problems: [...report.problems] };
    index.members = new MemberTable(snapshot.members);
    index.checkpoints = new Checkpoints([...snapshot.checkpoints], snapshot.spacing);
    index.lines.counter = new LineCounter({ ...form }, tail.lineEnds, tail.split);
    const { member, resume, contentOffset } = tail.packed;
    if (resume) {
      index.latest = { member, compressedOffset: resume.offset, contentOffset: contentOffset - resume.size };
    }
    index.moveTail(restartPointOf(tail), tail.lineEnds, tail.split);
    index.lastPacked = { point: index.tail.point, checkpoint: tail };
    return index;
  }

  /**
   * How a thread may count lines, instead of returning its content. It may not in UTF-16, where it cannot tell where code
   * units start, nor soon after a sign of that, as more are likely, nor after lone CRs, where the first LF must be seen.
   */
  get lineRules(): LineRules | undefined {
    const { counter, sizeSinceSignOfUtf16 } = this.lines;
    if (counter?.form.lineEnd !== '\n' || counter.splitter.state.section.utf16) return undefined;
    if (counter.form.fixed) return { lineEnd: 0x0a };
    return sizeSinceSignOfUtf16 < this.checkpoints.spacing
      ? undefined
      : { lineEnd: 0x0a, watchesForUtf16: true };
  }

  /** How many line ends the content has so far. */
  get lineEnds(): number {
    return this.lines.total;
  }

  /** Whether the index needs a restart point at the next block, for a pass at these offsets. */
  wantsBlock(contentOffset: number, compressedOffset: number): boolean {
    return (
      contentOffset >= this.checkpoints.dueAt ||
      (compressedOffset >= this.report.compressedSize - tailZone &&
        contentOffset >= this.tail.point.contentOffset + tailSpacing)
    );
  }

  /** The last restart point that passes a test, else the file's start. All earlier ones must pass too. */
  before(passes: (point: RestartPoint, lineEnds: number) => boolean): CountedPoint {
    const { tail } = this;
    if (passes(tail.point, tail.lineEnds)) return tail;
    const checkpoint = this.checkpoints.last(({ packed, lineEnds }) => passes(packed, lineEnds));
    return { point: restartPointOf(checkpoint), lineEnds: checkpoint.lineEnds, split: checkpoint.split };
  }

  record(event: Event): void {
    if (this.members.count === this.options.maxMembers) return;
    addToReport(this.report, event);
    if (event.type === 'content') {
      this.lines.take(event.bytes);
    } else if (event.type === 'member') {
      this.latest = event.start;
      // One byte at the very end may yet turn out not to start a member.
      if (event.start.compressedOffset + 1 < this.report.compressedSize) this.addRestartPoint(event.start);
    } else if (event.type === 'member-end') {
      this.members.add(event.facts);
    } else if (event.type === 'block') {
      this.addRestartPoint(event.point);
    } else if (event.type === 'tally') {
      this.lines.skip(event.size, event.lineEnds);
    }
  }

  /** Returns undefined while the index has too little to be worth keeping. */
  snapshot(): Snapshot | undefined {
    const { point, lineEnds, split, listed, counts } = this.tail;
    const { counter } = this.lines;
    if (!counter || point === fileStart) return undefined;
    const memberCount = point.member - 1;
    const problems = this.report.problems.slice(0, listed);
    return {
      form: { ...counter.form },
      report: { ...this.report, ...counts, size: point.contentOffset, memberCount, padding: 0, problems },
      spacing: this.checkpoints.spacing,
      checkpoints: [...this.checkpoints.all],
      tail:
        point === this.lastPacked?.point
          ? { ...this.lastPacked.checkpoint, lineEnds }
          : checkpointAt(point, lineEnds, split),
      members: this.members.bytes(memberCount),
    };
  }

  private addRestartPoint(point: RestartPoint): void {
    const { counter } = this.lines;
    if (!counter) return;
    const split = counter.splitter.state;
    if (point.contentOffset >= this.checkpoints.dueAt) {
      const gap = point.contentOffset - this.checkpoints.last(() => true).packed.contentOffset;
      this.lastPacked = { point, checkpoint: checkpointAt(point, counter.count, split, gap) };
      this.checkpoints.add(this.lastPacked.checkpoint);
    }
    this.moveTail(point, counter.count, split);
  }

  private moveTail(point: RestartPoint, lineEnds: number, split: SplitState | undefined): void {
    const { problems, errorCount, warningCount, uncheckedCount } = this.report;
    const counts = { errorCount, warningCount, uncheckedCount };
    this.tail = { point, lineEnds, split, listed: problems.length, counts };
  }

  private forgetLineEnds(): void {
    this.checkpoints.all = this.checkpoints.all.map((each) => ({ ...each, lineEnds: 0 }));
    this.tail = { ...this.tail, lineEnds: 0 };
  }
}
