/** Follows a log as it is cut into blocks, so that each block can be read alone, on any thread. */
import { findLevel } from '../../content/log/levels';
import { type Log, yearAt } from '../../content/log/log';
import { lastRecordStart, type LogContext, type RecordHead } from '../../content/log/records';
import { TimeReader, type TimeRules } from '../../content/log/time-reader';
import { yearEndAfter } from '../../content/log/timestamp';
import type { Part } from '../../core/text/sections';
import type { Block, BlockBuilder, FindRecord } from './blocks';

export class RecordTracker {
  private rules: TimeRules;
  private reader: TimeReader;

  /** @param carried The record that is under way after the blocks so far. */
  constructor(
    private readonly log: Log,
    private readonly lineEnd: string,
    public carried: RecordHead | undefined,
  ) {
    this.rules = log.rules;
    this.reader = TimeReader.of(this.rules);
  }

  /** Before the first timestamp each line is a record, so all lines are whole records. */
  readonly findRecord: FindRecord = (bytes, [from, to]) =>
    lastRecordStart(bytes, [from, to], this.lineEnd, this.reader)?.start ??
    (this.carried || from > 0 ? 0 : to);

  /** Adds a part to the builder. Where a file with another year starts, it yields the lines before as blocks. */
  *add({ bytes, offset, section }: Part, builder: BlockBuilder): Generator<Block> {
    const { files, isLive } = this.log;
    if (isLive) yield* this.moveYear(yearEndAfter(Date.now()), builder);
    if (!files || isLive) {
      builder.add(bytes);
      return;
    }
    // UTF-16 has become UTF-8, which in a log is close to half as long.
    const scale = section.utf16 ? 2 : 1;
    for (let from = 0, to; from < bytes.length; from = to) {
      const { yearEnd, end } = yearAt(files, offset + scale * from);
      yield* this.moveYear(yearEnd, builder);
      to = Math.min(bytes.length, Math.ceil((end - offset) / scale));
      builder.add(bytes.subarray(from, to));
    }
  }

  /** Takes the next block, and returns its context. That of a piece of a long line has the line's own record. */
  enter({ bytes, piece }: Block): LogContext {
    const before = this.carried;
    const found = piece?.from
      ? undefined
      : lastRecordStart(bytes, [0, bytes.length], this.lineEnd, this.reader);
    if (found) this.carried = { ...found.time, level: findLevel(found.line)?.level };
    return { rules: this.rules, carried: piece ? this.carried : before };
  }

  private *moveYear(yearEnd: number, builder: BlockBuilder): Generator<Block> {
    if (yearEnd === this.rules.yearEnd) return;
    yield* builder.flush();
    this.rules = { ...this.rules, yearEnd };
    this.reader = TimeReader.of(this.rules);
  }
}
