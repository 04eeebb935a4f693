import { checkInteger, DamageError, misuse } from '../../base/errors';
import type { DecodeOptions, TimeOptions } from '../../base/options';
import { type RangeOptions, rangeOf } from '../../content/log/time-range';
import { collect, PendingDamage } from '../../core/decode/damage';
import type { MemberFile } from '../../core/read/member-file';
import { planRead } from '../../core/read/read-plan';
import { codecOf } from '../../core/text/encoding';
import { type Line, LineSplitter } from '../../core/text/lines';
import type { Part } from '../../core/text/sections';
import { transcodedForm, Transcoder } from '../../core/text/transcoder';
import { selectLines } from '../search/select-lines';
import { textOfFile } from '../search/texts/text-of';
import { ChunkReader, type Reader } from './reader';

export interface ReadOptions extends DecodeOptions {
  /** The first byte to give, from 0. */
  offset?: number;
  /** The most bytes to give. */
  length?: number;
}

/** With `since` or `until`, only the lines of a log's records in that range are given, with their true numbers. */
export interface LineOptions extends DecodeOptions, RangeOptions, TimeOptions {
  /** The first line to give, from 1. */
  line?: number;
  /** By default LF or CRLF, or a lone CR in content that has no LF. */
  separator?: string;
  /** Such as `utf8`, `utf16le` or `shiftjis`. By default it is detected. */
  encoding?: string;
}

/**
 * Decoded bytes: a whole file's, or one member's. Every way of reading gives all that decodes, and then
 * throws a `DamageError` if an error lay in what was read.
 */
export interface Content {
  read(options?: ReadOptions): Promise<Uint8Array>;
  /** A web stream, which also works with `for await` and Node's `pipeline`. */
  stream(options?: ReadOptions): ReadableStream<Uint8Array>;
  lines(options?: LineOptions): AsyncIterable<Line>;
  reader(options?: DecodeOptions): Reader;
}

export class FileContent implements Content {
  readonly #file: () => MemberFile;
  readonly #member: number | undefined;

  constructor(file: () => MemberFile, member?: number) {
    this.#file = file;
    this.#member = member;
  }

  read(options: ReadOptions = {}): Promise<Uint8Array> {
    return collect(this.#chunks(options));
  }

  stream(options: ReadOptions = {}): ReadableStream<Uint8Array> {
    return toStream(this.#chunks(options));
  }

  reader(options: DecodeOptions = {}): Reader {
    return new ChunkReader((offset) => this.#chunks({ ...options, offset }));
  }

  async *lines({ line = 1, separator, encoding, ...options }: LineOptions = {}): AsyncGenerator<Line> {
    checkInteger('line number', line, 1);
    if (separator === '') throw misuse('The separator must not be empty');
    const file = this.#file();
    if (rangeOf(options)) {
      if (separator !== undefined) throw misuse('A time range takes lines by their ordinary ends');
      return yield* linesInRange(file, this.#member, { ...options, line, encoding });
    }
    const form = await file.form({ member: this.#member, encoding }, options);
    // The index counts only ordinary line ends, so a custom separator means reading from the start.
    const first = separator === undefined ? line : 1;
    const plan = await planRead(file, { member: this.#member, line: first }, options, form);
    const codec = codecOf(transcodedForm(form));
    const splitter = new LineSplitter(codec, separator ?? form.lineEnd, separator === undefined, first);
    function* linesIn(parts: Part[]): Generator<Line> {
      for (const { bytes } of parts)
        for (const found of splitter.push(bytes)) if (found.number >= line) yield found;
    }

    let transcoder: Transcoder | undefined;
    let damage: DamageError | undefined;
    try {
      for await (const chunk of file.chunksOf(plan, options)) {
        transcoder ??= new Transcoder(form, plan.from.counter?.reached);
        for (const found of linesIn(transcoder.push(chunk))) yield found;
      }
    } catch (error) {
      if (!(error instanceof DamageError)) throw error;
      damage = error;
    }
    yield* linesIn(transcoder?.finish() ?? []);
    for (const found of splitter.finish()) if (found.number >= line) yield found;
    if (damage) throw damage;
  }

  async *#chunks({ offset, length, ...options }: ReadOptions): AsyncGenerator<Uint8Array, void> {
    yield* this.#file().chunks({ member: this.#member, offset, length }, options);
  }
}

async function* linesInRange(
  file: MemberFile,
  member: number | undefined,
  { line = 1, ...options }: LineOptions,
): AsyncGenerator<Line, void> {
  const damage = new PendingDamage(options.onProblem);
  const text = await textOfFile(file, { ...options, onProblem: (problem) => damage.add(problem) }, member);
  for await (const lines of selectLines(text, { pattern: '' }, { ...file.stream.options, ...options }))
    for (const found of lines) if (found.number >= line) yield { number: found.number, text: found.text };
  damage.raise();
}

/** Wraps chunks in a web stream. It queues nothing, because a stream that fails throws its queue away. */
export function toStream(chunks: AsyncGenerator<Uint8Array, void>): ReadableStream<Uint8Array> {
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const next = await chunks.next();
        if (next.done) controller.close();
        else controller.enqueue(Buffer.from(next.value));
      },
      async cancel() {
        await chunks.return();
      },
    },
    { highWaterMark: 0 },
  );
}
