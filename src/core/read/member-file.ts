import type { ByteSource } from '../../base/bytes/byte-source';
import { holdFeed, sourceFeed } from '../../base/bytes/feed';
import { checkInteger } from '../../base/errors';
import { blankHeader, type Header } from '../../base/header';
import type { DecodeOptions, ReaderOptions, TaskOptions } from '../../base/options';
import { FileSource, isStored, type StoredSource } from '../../platform/files/file-source';
import { collect, ignoreProblem } from '../decode/damage';
import { HeaderReader } from '../decode/header-reader';
import type { ContentRange } from '../decode/range-cutter';
import type { MemberFacts, RestartPoint } from '../decode/step';
import { IndexCache } from '../seek/index-cache';
import { detectText, type TextForm, textSampleSize } from '../text/encoding';
import { hasLineFeed } from '../text/line-counter';
import { checkRange, decodeRange } from './decode-range';
import type { Decoding } from './decoding';
import type { ReadPlan } from './line-seeker';
import { MemberStream, noSuchMember } from './member-stream';
import { planRead } from './read-plan';
import { Scan } from './scan';

/** A member stream that can seek. It owns the file's scan, and reads any range of the content. */
export class MemberFile {
  readonly scan: Scan;
  readonly cache: IndexCache | undefined;

  /** The same object for every state of a file that only grows. */
  lineage = {};

  /** When the file or the entry was last written, in seconds since 1970, if that is known. */
  mtime: number | undefined;

  private readonly headers: HeaderReader | undefined;

  constructor(
    readonly source: ByteSource,
    readonly stream: MemberStream,
  ) {
    this.cache = IndexCache.of(this.stored, stream);
    this.mtime = this.stored?.mtime;
    this.scan = new Scan(stream, this.cache);
    const syntax = stream.decoding.headers;
    this.headers = syntax && new HeaderReader(source, syntax);
  }

  get onDisk(): FileSource | undefined {
    return this.source instanceof FileSource ? this.source : undefined;
  }

  /** Unlike `onDisk`, this may be several files. */
  get stored(): StoredSource | undefined {
    return isStored(this.source) ? this.source : undefined;
  }

  /** Opens bytes whose decoder is known, such as those of an entry. */
  static of(decoding: Decoding, source: ByteSource, options: ReaderOptions): MemberFile {
    return new MemberFile(source, new MemberStream(decoding, sourceFeed(source), options));
  }

  /** Wraps a stream that is open already. A stream that cannot seek is read into memory. */
  static async ofStream(stream: MemberStream, source: ByteSource | undefined): Promise<MemberFile> {
    const bytes = source ?? (await holdFeed(stream.feed));
    return new MemberFile(bytes, stream.through(sourceFeed(bytes)));
  }

  /** Takes over what is known of the same file from when it was shorter, so that only the new part is scanned. */
  continueFrom(earlier: MemberFile): void {
    this.lineage = earlier.lineage;
    if (earlier.cache) this.cache?.continueFrom(earlier.cache);
    this.scan.continueFrom(earlier.scan);
  }

  /** Waits until the scan has passed the member's end. */
  async facts(member: number, options?: TaskOptions): Promise<MemberFacts> {
    checkInteger('member number', member, 1);
    this.stream.checkHasMembers();
    const { scan } = this;
    await scan.until(() => scan.members.count >= member, options);
    if (scan.members.count < member) throw noSuchMember(member, scan.members.count);
    return scan.members.get(member);
  }

  /** Waits only until the scan has entered the member. */
  async memberStart(member: number, options?: TaskOptions): Promise<RestartPoint> {
    checkInteger('member number', member, 1);
    this.stream.checkHasMembers();
    const { scan } = this;
    await scan.until(() => scan.startOf(member) !== undefined, options);
    const start = scan.startOf(member);
    if (!start) throw noSuchMember(member, scan.members.count);
    return start;
  }

  header(facts: Pick<MemberFacts, 'number' | 'offset' | 'compressedSize'>): Promise<Header | null> {
    const file = this.stream.decoding.files?.[facts.number - 1];
    return file?.header() ?? this.headers?.read(facts) ?? Promise.resolve(blankHeader);
  }

  /** Each chunk is valid until the next is asked for. */
  async *chunks(range: ContentRange, options: DecodeOptions = {}): AsyncGenerator<Uint8Array, void> {
    checkRange(range);
    yield* this.chunksOf(await planRead(this, range, options), options);
  }

  async *chunksOf(plan: ReadPlan, options: DecodeOptions): AsyncGenerator<Uint8Array, void> {
    const { index } = plan.from;
    try {
      for await (const chunk of decodeRange(this.stream, plan.from, plan.range, options)) {
        if (index) this.cache?.saveSometimes(index);
        yield chunk;
      }
    } finally {
      if (index) {
        this.scan.adopt(index);
        await this.cache?.save(index);
      }
    }
  }

  /** Reads the start of the content, from which its kind and encoding are detected. */
  sample(member?: number, { signal }: TaskOptions = {}): Promise<Buffer> {
    return collect(this.chunks({ member, length: textSampleSize }, { signal, onProblem: ignoreProblem }));
  }

  /**
   * Detects the form of the text. If it starts with lone CRs, this reads on to the first LF.
   * @param reach How much content to look through for that LF.
   */
  async form(
    { member, encoding, reach }: { member?: number; encoding?: string; reach?: number },
    { signal }: TaskOptions = {},
  ): Promise<TextForm> {
    const form = detectText(await this.sample(member, { signal }), encoding);
    if (form.lineEnd === '\n') return form;
    const { scan } = this;
    const scanHasLf = (): boolean => scan.index.lines.lineEnd === '\n';
    // The scan looks for the LF too, and what it learns is kept.
    const usesScan = member === undefined && encoding === undefined;
    if (usesScan) await scan.until(() => scanHasLf() || scan.report.size >= (reach ?? Infinity), { signal });
    const hasLf = usesScan
      ? scanHasLf()
      : await hasLineFeed(this.chunks({ member, length: reach }, { signal, onProblem: ignoreProblem }), form);
    return hasLf ? { ...form, lineEnd: '\n' } : form;
  }

  async close(): Promise<void> {
    await this.scan.close();
    await this.stored?.close();
  }
}
