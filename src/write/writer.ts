import { type CompressionOptions, strategies } from '../deflate/deflate-piece';
import { checkChoice, checkInteger, GzlensError } from '../errors';
import { BgzfEncoder, GzipEncoder } from '../gzip/encoders';
import type { HeaderOptions } from '../gzip/header-writer';
import { openAppendSink } from '../io/append-sink';
import { endStream, openSink, type Output, type OutputOptions } from '../io/output';
import type { Sink } from '../io/sink';
import { checkReaderOptions, type ReaderOptions } from '../options';
import { type AppendPlan, planAppend } from './append';
import { Compressor } from './compressor';
import type { Encoder } from './encoder';

export type WriterFormat = 'gzip' | 'bgzf';

const encoders: Record<WriterFormat, new () => Encoder> = { gzip: GzipEncoder, bgzf: BgzfEncoder };

export const writerFormats = Object.keys(encoders);

export interface WriterOptions extends CompressionOptions, HeaderOptions, OutputOptions, ReaderOptions {
  /** By default gzip, or when appending, that of the target. */
  format?: WriterFormat;
  /** Adds to the target in place, having checked it. One that does not exist is made. */
  append?: boolean;
  /** @internal The check of the target, from a caller that has to be able to undo the append. */
  appendPlan?: AppendPlan;
}

/**
 * Compresses a stream of content. Calls take effect in the order in which they are made, awaited or not. After a
 * failure the writer is aborted.
 */
export interface Writer {
  readonly format: WriterFormat;
  readonly bytesIn: number;
  /** It lags behind until a flush. */
  readonly bytesOut: number;
  /** Text is written as UTF-8. Bytes must stay as they are until the call resolves. */
  write(data: Uint8Array | string): Promise<void>;
  /**
   * Makes all content so far readable at the target. After a `full` flush, what follows also decodes on its own,
   * which is where `recover` resumes.
   */
  flush(kind?: 'sync' | 'full'): Promise<void>;
  /** Applies to the content that follows. */
  setCompression(options: Pick<CompressionOptions, 'level' | 'strategy'>): Promise<void>;
  /** Changes fields of the member's header, until its first byte or flush. */
  setHeader(header: HeaderOptions): Promise<void>;
  /** Ends the member, and starts another. */
  startMember(header?: HeaderOptions): Promise<void>;
  /** A file is closed. A stream is left open, unless `close` is set. */
  finish(options?: { close?: boolean }): Promise<void>;
  /** Leaves a file as it was before the writer, or at the last flush. */
  abort(): Promise<void>;
}

/** A file appears at the first flush, or else when it is finished. */
export async function createWriter(target: Output, options: WriterOptions = {}): Promise<Writer> {
  checkCompression(options);
  checkChoice('format', options.format, writerFormats);
  checkReaderOptions(options);
  const plan = options.append ? (options.appendPlan ?? (await planAppend(target, options))) : undefined;
  const format = plan?.format ?? options.format ?? 'gzip';
  const encoder = new encoders[format]();
  encoder.open(options, options);
  const sink = plan?.point
    ? await openAppendSink(plan.path, plan.point, options.signal)
    : await openSink(target, options);
  return new StreamWriter(format, encoder, sink, target, options);
}

function checkCompression({ level, strategy, windowBits, memoryLevel }: CompressionOptions): void {
  checkInteger('level', level, 0, 9);
  checkChoice('strategy', strategy, Object.keys(strategies));
  checkInteger('number of window bits', windowBits, 9, 15);
  checkInteger('memory level', memoryLevel, 1, 9);
}

class StreamWriter implements Writer {
  readonly #encoder: Encoder;
  readonly #sink: Sink;
  readonly #target: Output;
  readonly #signal: AbortSignal | undefined;
  readonly #compressor: Compressor;
  /** Until it has been written. */
  #header: HeaderOptions | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  /** What any later call is told. */
  #ending: Error | undefined;

  constructor(
    readonly format: WriterFormat,
    encoder: Encoder,
    sink: Sink,
    target: Output,
    options: WriterOptions,
  ) {
    const { level, strategy, windowBits, memoryLevel, signal } = options;
    this.#encoder = encoder;
    this.#sink = sink;
    this.#target = target;
    this.#signal = signal;
    this.#header = { ...options };
    this.#compressor = new Compressor(
      encoder,
      sink.write,
      { level, strategy, windowBits, memoryLevel },
      options,
    );
    signal?.addEventListener('abort', this.#onAbort);
  }

  get bytesIn(): number {
    return this.#compressor.bytesIn;
  }

  get bytesOut(): number {
    return this.#compressor.bytesOut;
  }

  write(data: Uint8Array | string): Promise<void> {
    return this.#inTurn(async () => {
      const bytes: unknown = typeof data === 'string' ? Buffer.from(data) : data;
      if (!(bytes instanceof Uint8Array)) throw misuse('Only a string or a Uint8Array can be written');
      if (bytes.length > 0) await this.#started().write(bytes);
    });
  }

  flush(kind: 'sync' | 'full' = 'sync'): Promise<void> {
    return this.#inTurn(async () => {
      checkChoice('flush', kind, ['sync', 'full']);
      await this.#started().cut(kind);
      await this.#compressor.drain();
      await this.#sink.publish();
    });
  }

  setCompression({ level, strategy }: CompressionOptions): Promise<void> {
    return this.#inTurn(async () => {
      checkCompression({ level, strategy });
      const old = this.#compressor.compression;
      await this.#compressor.cut('more');
      this.#compressor.compression = {
        ...old,
        level: level ?? old.level,
        strategy: strategy ?? old.strategy,
      };
    });
  }

  setHeader(header: HeaderOptions): Promise<void> {
    return this.#inTurn(() => {
      if (!this.#header) throw misuse('The header cannot be changed after the first byte of its member');
      this.#keepHeader({ ...this.#header, ...header });
    });
  }

  startMember(header: HeaderOptions = {}): Promise<void> {
    return this.#inTurn(async () => {
      new encoders[this.format]().open(header, {});
      await this.#started().cut('last');
      this.#keepHeader(header);
    });
  }

  finish({ close = false } = {}): Promise<void> {
    return this.#inTurn(async () => {
      await this.#started().cut('last');
      this.#compressor.insert(this.#encoder.close());
      await this.#compressor.drain();
      await this.#sink.commit();
      this.#end(misuse('The writer has finished, and takes no more'));
      if (close && typeof this.#target !== 'string') await endStream(this.#target);
    });
  }

  async abort(): Promise<void> {
    await (this.#turn = this.#turn.then(() => this.#discard(misuse('The writer was aborted'))));
  }

  readonly #onAbort = (): void => void this.#inTurn(() => undefined).catch(() => undefined);

  #keepHeader(header: HeaderOptions): void {
    this.#encoder.open(header, this.#compressor.compression);
    this.#header = header;
  }

  #started(): Compressor {
    const compressor = this.#compressor;
    if (this.#header) compressor.insert(this.#encoder.open(this.#header, compressor.compression));
    this.#header = undefined;
    return compressor;
  }

  /** A call that is refused has changed nothing, so the writer goes on. */
  #inTurn(call: () => Promise<void> | void): Promise<void> {
    const result = this.#turn.then(async () => {
      if (this.#ending) throw this.#ending;
      try {
        this.#signal?.throwIfAborted();
        await call();
      } catch (error) {
        if (!(error instanceof GzlensError && error.code === 'invalid-argument'))
          await this.#discard(error as Error);
        throw error;
      }
    });
    this.#turn = result.catch(() => undefined);
    return result;
  }

  async #discard(reason: Error): Promise<void> {
    if (this.#ending) return;
    this.#end(reason);
    await this.#sink.discard();
  }

  #end(reason: Error): void {
    this.#ending = reason;
    this.#signal?.removeEventListener('abort', this.#onAbort);
  }
}

function misuse(message: string): GzlensError {
  return new GzlensError('invalid-argument', message);
}
