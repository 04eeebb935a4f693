import { type ByteSource, sliceSource } from '../../../base/bytes/byte-source';
import { type Feed, sourceFeed } from '../../../base/bytes/feed';
import { ReadWindow } from '../../../base/bytes/read-window';
import { blankHeader } from '../../../base/header';
import { passwordOf } from '../../../base/options';
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { Deflate64Inflater } from '../../../codecs/deflate/deflate64';
import { createInflater } from '../../../codecs/deflate/engine';
import type { Inflater } from '../../../codecs/deflate/inflater';
import * as faults from '../../../core/decode/faults';
import { type DecoderSetup, innerSetup, MemberDecoder } from '../../../core/decode/member-decoder';
import {
  fileStart,
  loadMore,
  type ResumeState,
  type Step,
  type Steps,
  waitFor,
} from '../../../core/decode/step';
import { textTransferHint } from '../../gzip/read/text-transfer';
import type { Unlocked } from '../crypto/cipher';
import { unlock } from '../crypto/unlock';
import type { ZipEntry } from '../records/entry';
import { localHeaderSize, sizes } from '../records/record';
import { type CentralDirectory, recordOf } from './directory';
import { blameGap } from './gaps';
import { type InnerDecoder, innerDecoders, packPoint, unpackPoint } from './methods';
import { isWrapped, wrappedLength } from './wrapped';

const readable = ['stored', 'deflate', 'deflate64', ...Object.keys(innerDecoders)];

/** A zip and the entries of it that are to be read, in the order of the file. */
export interface ZipPart {
  source: ByteSource;
  directory: CentralDirectory;
  /** The one entry to read. Without it, all are read, and the directory's problems are reported too. */
  only?: ZipEntry;
  /** Set to test one encoding of the password on the entry `only`. */
  unlocked?: Unlocked;
}

/** Decodes entries as members, so that one entry or all of them have ranges, lines and an index. */
export class ZipDecoder extends MemberDecoder {
  private readonly feed: Feed;
  private inflater!: Inflater;
  private entry!: ZipEntry;

  constructor(
    setup: DecoderSetup,
    private readonly zip: ZipPart,
  ) {
    super(setup);
    this.feed = setup.feed;
  }

  *steps(): Steps {
    const { directory, only, source } = this.zip;
    const entries = only ? [only] : directory.files;
    this.inflater = createInflater(this.options.engine);
    try {
      let { resume } = this.start;
      for (let index = this.start.member - 1; index < entries.length; index++, resume = undefined) {
        const entry = (this.entry = entries[index]);
        if (!resume) {
          this.compressedOffset = Math.max(0, entry.offset);
          yield this.startMember(() => ({ ...blankHeader, name: entry.path, mtime: entry.mtime }));
        }
        const fault = blameGap(entry, yield* this.readEntry(resume));
        if (fault) yield this.failEntry(fault);
        yield this.endMember();
      }
      for (const problem of only ? [] : directory.problems) yield this.problem(problem, null);
      this.compressedOffset = source.size;
    } finally {
      this.inflater.release();
    }
  }

  protected override label(): string {
    return faults.entryLabel(this.entry.path);
  }

  private *readEntry(resume: ResumeState | undefined): Steps<faults.Fault | undefined> {
    const { entry, zip } = this;
    const { offset, compressedSize, method, limit } = entry;
    if (offset < 0 || offset >= zip.source.size) return this.refuse('bad-header', 'it lies outside the file');
    this.moveWindow(offset);
    while (!this.window.reaches(offset + sizes.local)) yield loadMore(this.window, offset);
    const headerSize = localHeaderSize(this.window.bytes, offset - this.window.start);
    if (!headerSize) return this.refuse('bad-header', 'there is no header where the directory says');
    let data = { start: offset + headerSize, end: offset + headerSize + compressedSize };
    const gapOffset = entry.gap?.offset ?? Infinity;
    if (Math.min(data.end, gapOffset) > limit || data.start > gapOffset)
      return this.refuse('overlap', 'it overlaps another part of the zip, as in a zip bomb');
    if (!readable.includes(method ?? ''))
      return this.refuse(
        'unsupported-method',
        `it is compressed with ${method}, which gzlens does not decode. 7-Zip opens it`,
      );

    const unlocked = entry.encryption ? (zip.unlocked ?? (yield* this.unlock(data.start))) : undefined;
    if (unlocked && 'kind' in unlocked) return unlocked;
    data = unlocked ?? data;
    this.compressedOffset = resume ? this.start.compressedOffset : data.start;
    const source = unlocked ? sliceSource(unlocked, 0, Math.min(data.end, zip.source.size)) : undefined;
    this.moveWindow(this.compressedOffset, source && sourceFeed(source));

    const fault = (yield* this.readBody(data.start, Math.min(data.end, gapOffset), resume)) ?? this.check();
    if (data.end > zip.source.size) return faults.truncated(this.label(), zip.source.size, true);
    if (fault && fault.kind !== 'wrong-field' && entry.encryption === 'ZipCrypto')
      return { ...fault, message: `${fault.message}, or the password is wrong` };
    if (fault || !unlocked || (yield* waitFor(() => unlocked.isAuthentic()))) return fault;
    const message = `${faults.leading(this.label())} fails its authentication code: it is damaged or was changed`;
    return { kind: 'crc-mismatch', offset: data.end, length: 10, message };
  }

  private *unlock(offset: number): Steps<Unlocked | faults.Fault> {
    const { entry, zip } = this;
    const password = yield* waitFor(async () => passwordOf(this.options));
    const record = recordOf(zip.directory, entry);
    return yield* unlock(zip.source, offset, entry, record, password, (unlocked) => this.isSound(unlocked));
  }

  private *isSound(unlocked: Unlocked): Steps<boolean> {
    const setup = innerSetup(this.feed, this.options);
    for (const step of new ZipDecoder(setup, { ...this.zip, only: this.entry, unlocked }).steps()) {
      if (step.type === 'problem' && step.problem.severity === 'error') return false;
      yield step.type === 'wait' ? step : { type: 'busy' };
    }
    return true;
  }

  /** Entries that follow each other share a window, so that small ones cost no read of their own. */
  private moveWindow(offset: number, feed = this.feed): void {
    const { window } = this;
    if (window.feed !== feed || offset < window.start || offset > window.end)
      this.window = new ReadWindow(feed, offset);
  }

  private *readBody(
    start: number,
    end: number,
    resume: ResumeState | undefined,
  ): Steps<faults.Fault | undefined> {
    const { method, size, crc } = this.entry;
    // Some writers give an empty entry a method, but no data.
    if (method === 'stored' || (size === 0 && this.compressedOffset === end && !resume)) {
      yield* this.copyBody(end, updateCrc);
      return undefined;
    }
    const open = innerDecoders[method ?? ''];
    if (open) return yield* this.readInner(open, start, end, resume);
    this.inflater.reset(resume?.history, resume?.skipBits);
    return yield* this.inflateBody(method === 'deflate' ? this.inflater : new Deflate64Inflater(), end, {
      sum: updateCrc,
      storedSize: 0,
      passes: (checksum) => checksum === (crc ?? checksum),
    });
  }

  private *readInner(
    open: InnerDecoder,
    start: number,
    end: number,
    resume: ResumeState | undefined,
  ): Steps<faults.Fault | undefined> {
    const { entry, options } = this;
    const data = sliceSource(this.window.feed, start, end - start);
    const setup = {
      start: resume ? unpackPoint(resume.history) : fileStart,
      wantsBlock: () => this.wantsRestartPoint,
      options,
    };
    const inner = yield* waitFor(async () => open(data, setup, entry));
    for (const step of inner.steps()) {
      this.compressedOffset = start + inner.compressedOffset;
      if (step.type === 'content') yield this.content(step.bytes, updateCrc);
      else if (step.type === 'wait' || step.type === 'busy') yield step;
      else if (step.type === 'block') yield this.restartPoint(packPoint(step.point));
      else if (step.type === 'problem' && step.problem.severity === 'error') {
        const { kind, message } = step.problem;
        return this.refuse(
          kind,
          `in its ${entry.method} data, ${message[0].toLowerCase()}${message.slice(1)}`,
        );
      }
    }
    return undefined;
  }

  private check(): faults.Fault | undefined {
    const { member } = this;
    const { crc, size, offset } = this.entry;
    if (isWrapped(size, member.size) && crc === member.checksum)
      return wrappedLength(this.entry, member.size);
    if (member.size !== size) return faults.lengthMismatch(this.label(), offset, size, member.size);
    if (crc === null || crc === member.checksum) return undefined;
    return faults.checksumMismatch('CRC-32', this.label(), offset, crc, member.checksum);
  }

  private refuse(kind: faults.Fault['kind'], cause: string): faults.Fault {
    return faults.unreadable(kind, this.label(), Math.max(0, this.entry.offset), cause);
  }

  /** Reports a fault under the entry's path and with no member number, since callers see only entries. */
  private failEntry(fault: faults.Fault): Step {
    // The hint is for single entries, since a read of the whole zip gives it once, at its end.
    const hint = this.zip.only && this.zip.directory.wasTransferredAsText ? `; ${textTransferHint}` : '';
    return this.problem({ ...fault, message: fault.message + hint, entry: this.entry.path }, null);
  }
}
