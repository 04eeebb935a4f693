import type { Format } from '../format';
import type { Header } from '../gzip/header';
import { readBytes } from '../io/byte-source';
import { openSource, type SeekableInput } from '../io/input';
import type { ReaderOptions, TaskOptions } from '../options';
import { type Content, FileContent } from './content';
import { MemberFile } from './member-file';
import type { Report } from './report';
import type { MemberFacts } from './step';

export interface Member extends Readonly<MemberFacts>, Content {
  /** Null when it is cut or illegal. */
  readonly header: Header | null;
}

/** An open file. As `Content`, it is all of its members joined. */
export interface CompressedFile extends Content {
  readonly format: Format;
  readonly compressedSize: number;
  /** Gives each member, damaged or not, as soon as the scan has passed it. */
  members(options?: TaskOptions): AsyncIterable<Member>;
  member(number: number, options?: TaskOptions): Promise<Member>;
  /** Reads the file to its end, once, and says what it found. Damage is in the report and is not thrown. */
  scan(options?: TaskOptions): Promise<Report>;
  /** The bytes after the last member: padding, a signature, or nothing. */
  leftover(options?: TaskOptions): Promise<Uint8Array>;
  /** Also saves what a scan that has not finished has learned. */
  close(): Promise<void>;
}

/**
 * Opens a compressed file, reading only its first bytes. Anything that is not gzip throws a `DamageError`
 * of kind `unknown-format` that says what it is.
 */
export async function open(input: SeekableInput, options: ReaderOptions = {}): Promise<CompressedFile> {
  return new OpenFile(await MemberFile.open(await openSource(input), options));
}

class OpenFile extends FileContent implements CompressedFile {
  readonly format: Format;
  readonly compressedSize: number;
  readonly #file: MemberFile;

  constructor(file: MemberFile) {
    super(file);
    this.#file = file;
    this.format = file.stream.format;
    this.compressedSize = file.source.size;
  }

  async *members(options: TaskOptions = {}): AsyncGenerator<Member> {
    const { scan } = this.#file;
    for (let number = 1; ; number++) {
      options.signal?.throwIfAborted();
      await scan.until(() => scan.members.count >= number, options);
      if (scan.members.count < number) return;
      yield await this.member(number);
    }
  }

  async member(number: number, options?: TaskOptions): Promise<Member> {
    const facts = await this.#file.facts(number, options);
    return Object.assign(new FileContent(this.#file, number), facts, {
      header: await this.#file.header(facts),
    });
  }

  async scan(options?: TaskOptions): Promise<Report> {
    await this.#file.scan.finish(options);
    return structuredClone(this.#file.scan.report);
  }

  async leftover(options?: TaskOptions): Promise<Uint8Array> {
    const { scan, source } = this.#file;
    await scan.finish(options);
    const last = scan.members.count > 0 ? scan.members.get(scan.members.count) : undefined;
    const end = last ? last.offset + last.compressedSize : 0;
    return readBytes(source, end, source.size - end);
  }

  close(): Promise<void> {
    return this.#file.close();
  }
}
