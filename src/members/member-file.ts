import { checkInteger } from '../errors';
import type { Header } from '../gzip/header';
import { HeaderReader } from '../gzip/header-reader';
import type { ByteSource } from '../io/byte-source';
import { sourceFeed } from '../io/feed';
import { FileSource } from '../io/file-source';
import type { DecodeOptions, TaskOptions } from '../options';
import { textSampleSize } from '../text/encoding';
import { collect } from './damage';
import { type ContentRange, decodeRange } from './decode-range';
import { type MemberStream, noSuchMember, openMemberStream } from './member-stream';
import { Scan } from './scan';
import type { MemberFacts, MemberStart } from './step';

/** For a caller that wants whatever decodes, and learns of damage some other way. */
export const ignoreProblem = (): void => undefined;

/** A member stream that can seek: its scan, and reads of any part of it. */
export class MemberFile {
  readonly scan: Scan;

  private readonly headers: HeaderReader;

  private constructor(
    readonly source: ByteSource,
    readonly stream: MemberStream,
  ) {
    this.scan = new Scan(stream);
    this.headers = new HeaderReader(source);
  }

  static async open(source: ByteSource): Promise<MemberFile> {
    try {
      return new MemberFile(source, await openMemberStream(sourceFeed(source)));
    } catch (error) {
      if (source instanceof FileSource) await source.close();
      throw error;
    }
  }

  /** Waits until the scan has passed the member's end. */
  async facts(member: number, options?: TaskOptions): Promise<MemberFacts> {
    checkInteger('member number', member, 1);
    const { members } = this.scan;
    await this.scan.until(() => members.count >= member, options);
    if (members.count < member) throw noSuchMember(member, members.count);
    return members.get(member);
  }

  /** Waits only until the scan has entered the member. */
  async memberStart(member: number, options?: TaskOptions): Promise<MemberStart> {
    checkInteger('member number', member, 1);
    const { scan } = this;
    await scan.until(() => scan.startOf(member) !== undefined, options);
    const start = scan.startOf(member);
    if (!start) throw noSuchMember(member, scan.members.count);
    return start;
  }

  header(facts: Pick<MemberFacts, 'offset' | 'compressedSize'>): Promise<Header | null> {
    return this.headers.read(facts);
  }

  /** The first member's header, without waiting for that member's end. */
  async firstHeader(): Promise<Header | null> {
    await this.scan.until(() => this.scan.startOf(1) !== undefined);
    const offset = this.scan.startOf(1)?.compressedOffset;
    return offset === undefined ? null : this.header({ offset, compressedSize: this.source.size - offset });
  }

  /** Each chunk is valid until the next is asked for. */
  async *chunks(range: ContentRange, options: DecodeOptions = {}): AsyncGenerator<Uint8Array, void> {
    checkInteger('offset', range.offset, 0);
    checkInteger('length', range.length, 0);
    const { member, offset = 0 } = range;
    const start =
      member === undefined ? this.scan.startBefore(offset) : await this.memberStart(member, options);
    yield* decodeRange(this.stream, start, range, options);
  }

  /** The start of the content, from which its kind and encoding are judged. */
  sample(member?: number, options?: TaskOptions): Promise<Buffer> {
    return collect(this.chunks({ member, length: textSampleSize }, { ...options, onProblem: ignoreProblem }));
  }

  async close(): Promise<void> {
    this.scan.close();
    if (this.source instanceof FileSource) await this.source.close();
  }
}
