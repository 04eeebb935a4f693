import { bytesOf } from '../../base/bytes/byte-source';
import type { Sink } from '../../base/bytes/sink';
import { listed } from '../../base/display';
import { checkChoice, misuse } from '../../base/errors';
import type { WriterFormat } from '../../base/format';
import type { HeaderOptions } from '../../base/header';
import { checkReaderOptions, type CompressionOptions, type ReaderOptions } from '../../base/options';
import { Turns } from '../../base/turns';
import type { Encoder, EncoderOptions } from '../../codecs/encoder';
import { leading } from '../../core/decode/faults';
import { Compressor } from '../../core/write/compressor';
import { packerNamed, streamWriters, writerNamed } from '../../formats/lookup';
import { formatForName, wrongName } from '../../open/suffixes';
import { endStream, openSink, type Output, type OutputOptions } from '../../platform/output/output';
import { type AppendPlan, planAppend } from './append';
import { appendOutput } from './append-output';

export interface WriterOptions
  extends CompressionOptions, EncoderOptions, HeaderOptions, OutputOptions, ReaderOptions {
  /** By default that of the file appended to, else the one that the target's suffix names, else gzip. `deflate` is raw deflate. */
  format?: WriterFormat;
  /** Adds to the target in place, having checked it. One that does not exist is made. */
  append?: boolean;
  /** @internal The check of the target, from a caller that has made it already. */
  appendPlan?: AppendPlan;
  /** @internal Whole files are to be appended, and not more of the target's own content. */
  addsFiles?: boolean;
}

/**
 * Compresses a stream of content. Calls take effect in the order in which they are made, awaited or not. After a
 * failure the writer is aborted.
 */
export interface Writer {
  readonly format: WriterFormat;
  readonly bytesIn: number;
  /** The count of compressed bytes. It lags behind `bytesIn` until a flush. */
  readonly bytesOut: number;
  /** Text is written as UTF-8. Bytes must stay as they are until the call resolves. */
  write(data: Uint8Array | string): Promise<void>;
  /**
   * Makes all content so far readable at the target. After a `full` flush, what follows also decodes on its own,
   * which is where `recover` resumes.
   */
  flush(kind?: 'sync' | 'full'): Promise<void>;
  /** Changes the level or the strategy for the content that follows. */
  setCompression(options: Pick<CompressionOptions, 'level' | 'strategy'>): Promise<void>;
  /** Changes fields of the member's header, until its first byte or flush. */
  setHeader(header: HeaderOptions): Promise<void>;
  /** Ends the member, and starts another. */
  startMember(header?: HeaderOptions): Promise<void>;
  /** Completes the output. A file is closed. A stream is left open, unless `close` is set. */
  finish(options?: { close?: boolean }): Promise<void>;
  /** Stops writing, and leaves a target file as it was before, or as it was at the last flush. */
  abort(): Promise<void>;
  /** Starts again on another target, with the options that it was made with. What is not finished is aborted. */
  reset(target: Output): Promise<void>;
}

/** Starts a writer. A target file appears at the first flush, or else when the writer is finished. */
export async function createWriter(target: Output, options: WriterOptions = {}): Promise<Writer> {
  const formats = streamWriters().map(({ name }) => name);
  checkChoice('format', options.format, formats);
  checkReaderOptions(options);
  return new StreamWriter(await openRun(target, options), options);
}

/** The state of writing to one target. `reset` replaces it. */
interface Run {
  format: WriterFormat;
  target: Output;
  encoder: Encoder;
  sink: Sink;
  compressor: Compressor;
  /** The header of the current member. It is undefined once it has been written. */
  header: HeaderOptions | undefined;
}

async function openRun(target: Output, options: WriterOptions): Promise<Run> {
  const plan = options.append ? (options.appendPlan ?? (await planAppend(target, options))) : undefined;
  const named = plan?.format ?? options.format ?? formatForName(target);
  const format = streamWriters().find(({ name }) => name === named)?.name;
  if (packerNamed(named))
    throw wrongName(target, 'which holds files, and only compress writes. Choose another name');
  if (!format) throw wrongName(target, 'which createZipWriter writes. Use that, or give the format');
  const { level, strategy, windowBits, memoryLevel } = options;
  const encoder = createEncoder(format, options);
  encoder.check(options);
  encoder.open(options, options);
  const sink = plan ? appendOutput(plan, { ...options, format }) : await openSink(target, options);
  const compression = { level, strategy, windowBits, memoryLevel };
  const compressor = new Compressor(encoder, sink.write, compression, options);
  return { format, target, encoder, sink, compressor, header: { ...options } };
}

function createEncoder(name: WriterFormat, options: EncoderOptions): Encoder {
  const writer = writerNamed(name);
  const writersThat = (can: (each: typeof writer) => boolean | undefined): string => {
    const able = streamWriters().filter(can);
    return listed(able.map((each) => each.label ?? each.name));
  };
  if (options.dictionary && !writer.format.takesDictionary)
    throw misuse(
      `${name} cannot use a dictionary; ${writersThat(({ format }) => format.takesDictionary)} can`,
    );
  if (options.checksum === false && !writer.canOmitChecksum)
    throw misuse(`Only ${writersThat(({ canOmitChecksum }) => canOmitChecksum)} can leave out its checksum`);
  return writer.encoder(options);
}

class StreamWriter implements Writer {
  readonly #options: WriterOptions;
  readonly #turns: Turns;
  #run: Run;

  constructor(run: Run, options: WriterOptions) {
    this.#run = run;
    this.#options = { ...options };
    this.#turns = new Turns('writer', () => this.#run.sink.discard(), options.signal);
  }

  get format(): WriterFormat {
    return this.#run.format;
  }

  get bytesIn(): number {
    return this.#run.compressor.bytesIn;
  }

  get bytesOut(): number {
    return this.#run.compressor.bytesOut;
  }

  write(data: Uint8Array | string): Promise<void> {
    return this.#turns.take(async () => {
      const bytes = bytesOf(data);
      if (bytes.length > 0) await this.#afterHeader().write(bytes);
    });
  }

  flush(kind: 'sync' | 'full' = 'sync'): Promise<void> {
    return this.#turns.take(async () => {
      checkChoice('flush', kind, ['sync', 'full']);
      await this.#afterHeader().cut(kind);
      await this.#run.compressor.drain();
      await this.#run.sink.publish();
    });
  }

  setCompression({ level, strategy }: CompressionOptions): Promise<void> {
    return this.#turns.take(async () => {
      const { encoder, compressor } = this.#run;
      encoder.check({ level, strategy });
      const old = compressor.compression;
      await compressor.cut('more');
      compressor.compression = { ...old, level: level ?? old.level, strategy: strategy ?? old.strategy };
    });
  }

  setHeader(header: HeaderOptions): Promise<void> {
    return this.#turns.take(() => {
      if (!this.#run.header) throw misuse('The header cannot be changed after the first byte of its member');
      this.#keepHeader({ ...this.#run.header, ...header });
    });
  }

  startMember(header: HeaderOptions = {}): Promise<void> {
    return this.#turns.take(async () => {
      const { hasOneMember, label = this.format } = writerNamed(this.format);
      if (hasOneMember) throw misuse(`${leading(label)} has room for only one member`);
      createEncoder(this.format, this.#options).open(header, {});
      await this.#afterHeader().cut('last');
      this.#keepHeader(header);
    });
  }

  finish({ close = false } = {}): Promise<void> {
    return this.#turns.take(async () => {
      const { encoder, compressor, sink, target } = this.#run;
      await this.#afterHeader().cut('last');
      compressor.insert(encoder.close());
      await compressor.drain();
      await sink.commit();
      this.#turns.finish();
      if (close && typeof target !== 'string') await endStream(target);
    });
  }

  abort(): Promise<void> {
    return this.#turns.abort();
  }

  reset(target: Output): Promise<void> {
    return this.#turns.restart(async () => {
      this.#run = await openRun(target, this.#options);
    });
  }

  #keepHeader(header: HeaderOptions): void {
    this.#run.encoder.open(header, this.#run.compressor.compression);
    this.#run.header = header;
  }

  /** Writes the header if it is still pending, and returns the compressor for what follows it. */
  #afterHeader(): Compressor {
    const { encoder, compressor, header } = this.#run;
    if (header) compressor.insert(encoder.open(header, compressor.compression));
    this.#run.header = undefined;
    return compressor;
  }
}
