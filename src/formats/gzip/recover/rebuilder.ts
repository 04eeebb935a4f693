import type { ByteSource } from '../../../base/bytes/byte-source';
import { HeldBlock } from '../../../base/bytes/held-block';
import type { Splicing } from '../../../base/bytes/splicer';
import { DamageError } from '../../../base/errors';
import type { Header } from '../../../base/header';
import type { TaskOptions } from '../../../base/options';
import type { Problem } from '../../../base/problem';
import { type Event, fileStart, type MemberFacts, type RestartPoint } from '../../../core/decode/step';
import type { MemberStream } from '../../../core/read/member-stream';
import { addPart, type Recovery } from '../../../core/write/recovery';
import { bgzfEndBlock } from '../write/bgzf';
import { findHiddenMember } from './hidden-member';
import { type DamagedRange, Salvager } from './salvage';
import { SegmentReader } from './segments';

/** Follows a pass over a damaged file: copies the intact members, and has what lies between them salvaged. */
export class Rebuilder {
  private readonly recovery: Recovery = {
    memberCount: 0,
    compressedSize: 0,
    size: 0,
    uncheckedSize: 0,
    lostLength: 0,
    undidTextTransfer: false,
    parts: [],
  };
  private readonly held: HeldBlock;
  private readonly segments: SegmentReader;
  private readonly salvager: Salvager;

  private header: Header | null = null;
  private memberOffset = 0;
  /** The damaged range that is still open. It ends where the next member starts. */
  private damaged: DamagedRange | undefined;
  private firstProblem: Problem | undefined;
  private needsBgzfEnd = false;
  private padding = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly stream: MemberStream,
    private readonly splicer: Splicing,
    private readonly options: TaskOptions,
  ) {
    this.held = new HeldBlock(source);
    this.segments = new SegmentReader(source, stream.options.engine, options);
    this.salvager = new Salvager(this.held, this.segments, this.splicer, this.recovery);
  }

  async run(): Promise<Recovery> {
    try {
      for (let start: RestartPoint | undefined = fileStart; start;) start = await this.runPass(start);
    } finally {
      this.segments.release();
    }
    const { firstProblem: problem, recovery, splicer } = this;
    if (problem && recovery.memberCount === 0)
      throw new DamageError(problem, `Nothing can be recovered: ${problem.message}`);
    if (this.needsBgzfEnd) {
      splicer.insert(bgzfEndBlock);
      recovery.memberCount++;
    }
    await splicer.drain();
    return { ...recovery, compressedSize: splicer.size };
  }

  /** Returns where to start again, when a member was hidden in a damaged one. */
  private async runPass(start: RestartPoint): Promise<RestartPoint | undefined> {
    const pass = this.stream.startPass({ start, ahead: { content: false } });
    const closing: { range: DamagedRange; end: number }[] = [];
    const take = (event: Event): boolean => {
      if (event.type === 'member' && this.damaged) {
        closing.push({ range: this.damaged, end: event.start.compressedOffset });
        this.damaged = undefined;
      }
      this.take(event);
      return closing.length > 0;
    };
    for await (const reached of pass.slices(take, this.options)) {
      const last =
        pass.done && this.damaged ? { range: this.damaged, end: reached - this.padding } : undefined;
      const closed = closing.pop() ?? last;
      const restart = closed && (await this.mend(closed.range, closed.end));
      if (restart) return restart;
      await this.splicer.drain();
    }
    return undefined;
  }

  private take(event: Event): void {
    if (event.type === 'member') {
      this.header = event.header();
      this.memberOffset = event.start.compressedOffset;
    } else if (event.type === 'problem' && event.problem.kind !== 'missing-bgzf-eof') {
      const { problem } = event;
      this.firstProblem ??= problem;
      this.damaged ??=
        problem.member === null
          ? { offset: problem.offset, header: null, problems: [] }
          : { offset: this.memberOffset, header: this.header, problems: [] };
      this.damaged.problems.push(problem);
    } else if (event.type === 'member-end' && event.facts.status === 'ok') {
      this.keep(event.facts);
    } else if (event.type === 'padding') {
      this.padding = event.length;
    }
  }

  private keep({ offset, compressedSize: length, size }: MemberFacts): void {
    this.splicer.copy(offset, offset + length);
    addPart(this.recovery, { kind: 'intact', offset, length, size, reason: null });
    this.recovery.memberCount++;
    this.needsBgzfEnd = size > 0 && Boolean(this.header?.bgzfBlockSize);
  }

  private async mend(range: DamagedRange, end: number): Promise<RestartPoint | undefined> {
    this.damaged = undefined;
    const fault = range.problems.find(({ kind, member }) => member !== null && kind !== 'header-crc');
    const outer = fault && { start: range.offset, failure: fault.offset };
    const hidden = outer && (await findHiddenMember(this.stream, this.held, outer, this.options));
    if (await this.salvager.salvage(range, hidden ?? end))
      this.needsBgzfEnd = Boolean(range.header?.bgzfBlockSize);
    return hidden
      ? { member: (fault.member ?? 0) + 1, compressedOffset: hidden, contentOffset: 0 }
      : undefined;
  }
}
