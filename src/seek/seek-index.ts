/**
 * What a pass has learned about a file: its members, its problems, and places to decode from.
 *
 * An index is kept and passed on as of its tail, the latest place from which a pass can resume. So a pass that
 * was stopped, a file that was read to its end and a file that has grown are all one case: go on from the tail.
 */
import type { Format } from '../format';
import { MemberTable } from '../members/member-table';
import { addToReport, emptyReport, type Report } from '../members/report';
import { type Event, fileStart, type Place } from '../members/step';
import { detectText, type TextForm, textSampleSize } from '../text/encoding';
import { LineCounter, lineEndOf } from '../text/line-counter';
import { type Checkpoint, checkpointAt, Checkpoints, placeOf } from './checkpoints';

/** Within so many compressed bytes of the file's end, the tail follows the blocks, this much content apart. */
const tailZone = 128 * 1024;
const tailSpacing = 64 * 1024;

/** An index as of its tail. Nothing in it changes when the index goes on. */
export interface Snapshot {
  form: TextForm;
  report: Report;
  spacing: number;
  checkpoints: Checkpoint[];
  tail: Checkpoint;
  members: Uint8Array[];
}

export interface IndexOptions {
  /** Count lines in this encoding, in place of the one that would be detected. */
  encoding?: string;
  /** Stop learning after so many members. */
  maxMembers?: number;
}

export class SeekIndex {
  members = new MemberTable();
  report: Report;
  checkpoints = new Checkpoints();
  /** The start of the last member that the pass has entered. */
  latest: Place | undefined;
  tail = {
    place: fileStart,
    lineEnds: 0,
    listed: 0,
    counts: { errorCount: 0, warningCount: 0, uncheckedCount: 0 },
  };

  /** Until there is enough content to judge what ends a line, that content is held. */
  private text: { form: TextForm; counter: LineCounter } | undefined;
  private sample = Buffer.alloc(0);

  constructor(
    format: Format,
    compressedSize: number,
    private readonly options: IndexOptions = {},
  ) {
    this.report = { ...emptyReport(format), compressedSize };
  }

  static restore(snapshot: Snapshot, compressedSize: number): SeekIndex {
    const { form, report, tail } = snapshot;
    const index = new SeekIndex(report.format, compressedSize);
    index.report = { ...report, compressedSize, problems: [...report.problems] };
    index.members = new MemberTable(snapshot.members);
    index.checkpoints = new Checkpoints([...snapshot.checkpoints], snapshot.spacing);
    index.text = { form, counter: new LineCounter(lineEndOf(form), tail.lineEnds) };
    const { member, inside, contentOffset } = tail.packed;
    if (inside) {
      index.latest = { member, compressedOffset: inside.offset, contentOffset: contentOffset - inside.size };
    }
    index.moveTail(placeOf(tail), tail.lineEnds);
    return index;
  }

  /** Undefined while the content is too short to have been judged. */
  get lineEnd(): Buffer | undefined {
    return this.text?.counter.lineEnd;
  }

  /** How many line ends the content has so far. */
  get lineEnds(): number {
    return (this.text ?? this.judgeText()).counter.count;
  }

  /** Whether the next block boundary is of use, for a pass that has come so far. */
  wantsBlock(contentOffset: number, compressedOffset: number): boolean {
    return (
      contentOffset >= this.checkpoints.dueAt ||
      (compressedOffset >= this.report.compressedSize - tailZone &&
        contentOffset >= this.tail.place.contentOffset + tailSpacing)
    );
  }

  /** The last known place that passes a test which the earlier ones pass too, else the start of the file. */
  before(passes: (contentOffset: number, lineEnds: number) => boolean): { place: Place; lineEnds: number } {
    const { tail } = this;
    if (passes(tail.place.contentOffset, tail.lineEnds)) return tail;
    const checkpoint = this.checkpoints.last(({ packed, lineEnds }) =>
      passes(packed.contentOffset, lineEnds),
    );
    return { place: placeOf(checkpoint), lineEnds: checkpoint.lineEnds };
  }

  record(event: Event): void {
    if (this.members.count === this.options.maxMembers) return;
    addToReport(this.report, event);
    if (event.type === 'content') {
      this.countLines(event.bytes);
    } else if (event.type === 'member') {
      this.latest = event.start;
      // One byte at the very end may yet turn out not to start a member.
      if (event.start.compressedOffset + 1 < this.report.compressedSize) this.pass(event.start);
    } else if (event.type === 'member-end') {
      this.members.add(event.facts);
    } else if (event.type === 'block') {
      this.pass(event.place);
    } else if (event.type === 'tally' && this.text) {
      this.text.counter.count += event.lineEnds;
    }
  }

  /** Undefined when there is too little to be worth keeping. */
  snapshot(): Snapshot | undefined {
    const { place, lineEnds, listed, counts } = this.tail;
    if (!this.text || place === fileStart) return undefined;
    const memberCount = place.member - 1;
    const problems = this.report.problems.slice(0, listed);
    return {
      form: this.text.form,
      report: { ...this.report, ...counts, size: place.contentOffset, memberCount, padding: 0, problems },
      spacing: this.checkpoints.spacing,
      checkpoints: [...this.checkpoints.all],
      tail: checkpointAt(place, lineEnds),
      members: this.members.bytes(memberCount),
    };
  }

  private pass(place: Place): void {
    const counter = this.text?.counter;
    // Counting could not resume in the middle of a code unit.
    if (!counter || place.contentOffset % counter.lineEnd.length !== 0) return;
    if (place.contentOffset >= this.checkpoints.dueAt)
      this.checkpoints.add(checkpointAt(place, counter.count));
    this.moveTail(place, counter.count);
  }

  private moveTail(place: Place, lineEnds: number): void {
    const { problems, errorCount, warningCount, uncheckedCount } = this.report;
    this.tail = {
      place,
      lineEnds,
      listed: problems.length,
      counts: { errorCount, warningCount, uncheckedCount },
    };
  }

  private countLines(bytes: Uint8Array): void {
    if (this.text) {
      this.text.counter.take(bytes);
      return;
    }
    const { size } = this.report;
    if (size > this.sample.length) this.sample = Buffer.concat([this.sample], 2 * size);
    this.sample.set(bytes, size - bytes.length);
    if (size < textSampleSize) return;
    this.text = this.judgeText();
    this.sample = Buffer.alloc(0);
  }

  private judgeText(): { form: TextForm; counter: LineCounter } {
    const sample = this.sample.subarray(0, this.report.size);
    const form = detectText(sample, this.options.encoding);
    const counter = new LineCounter(lineEndOf(form));
    counter.take(sample);
    return { form, counter };
  }
}
