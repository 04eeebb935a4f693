/** Writes all lines that pass some filters to a file, byte for byte. */
import type { Write } from '../../base/bytes/sink';
import type { DecodeOptions } from '../../base/options';
import { ignoreProblem } from '../../core/decode/damage';
import { isPackedName } from '../../open/suffixes';
import { type OutputOptions, writeOutput } from '../../platform/output/output';
import { dialectOf, type Filter } from '../search/filter';
import { filterLines } from '../search/filter-lines';
import { textOfRun } from '../search/time-pass';
import { createWriter } from '../write/writer';
import type { TextView } from './text-view';
import { planFilters } from './views';

const batchSize = 1024 * 1024;

export interface SaveRequest {
  filters: Filter[];
  /** So many lines at the start are written first, whether they pass or not: a table's header, and all above it. */
  headerLines: number;
  /** Its suffix says whether it is compressed, and how. */
  target: string;
}

type Options = DecodeOptions & OutputOptions;

export async function saveLines(
  view: TextView,
  request: SaveRequest,
  options: Options,
): Promise<{ lineCount: number; size: number }> {
  const { target } = request;
  if (!isPackedName(target))
    return writeOutput(target, options, (write) => copyLines(view, request, write, options));
  const writer = await createWriter(target, options);
  try {
    const saved = await copyLines(view, request, (bytes) => writer.write(bytes), options);
    await writer.finish();
    return saved;
  } catch (error) {
    await writer.abort();
    throw error;
  }
}

/** The filters see text that may have been transcoded, so a second reader follows them through the stored bytes. */
async function copyLines(
  view: TextView,
  request: SaveRequest,
  write: Write,
  options: Options,
): Promise<{ lineCount: number; size: number }> {
  const { file, form } = view;
  const { signal } = options;
  const { filters, times } = await planFilters(view, request.filters);
  const afterHeader = await view.startOfLine(
    Math.max(request.headerLines + 1, dialectOf(filters)?.firstLine ?? 1),
    signal,
  );
  const copier = new Copier(file.chunks({}, { signal, onProblem: ignoreProblem }), write);
  let lineCount = 0;
  try {
    await copier.copy([0, afterHeader ? Math.max(afterHeader.split.offset, form.bomSize) : Infinity]);
    const text = afterHeader && textOfRun(file, form, { start: afterHeader, end: undefined }, options);
    const filtering = {
      maxHits: (): number => 0,
      log: times?.log,
      threads: file.stream.options.threads,
      signal,
    };
    for await (const { lines } of text ? filterLines(text, filters, filtering) : []) {
      lineCount += lines.length / 3;
      await copier.copy(lines.filter((_, at) => at % 3 < 2));
    }
    await copier.flush();
  } finally {
    await copier.close();
  }
  return { lineCount, size: copier.size };
}

/** Copies ranges of some content, which must come in order. A part that has been passed already is left out. */
class Copier {
  size = 0;
  private readonly batch = Buffer.allocUnsafeSlow(batchSize);
  private filled = 0;
  /** What is left of the latest chunk, and the content offset at which that starts. */
  private rest: Uint8Array = new Uint8Array(0);
  private offset = 0;

  constructor(
    private readonly chunks: AsyncGenerator<Uint8Array, void>,
    private readonly write: Write,
  ) {}

  /** @param ranges Two content offsets for each: where it starts and ends. */
  async copy(ranges: number[]): Promise<void> {
    for (let at = 0; at < ranges.length; at += 2) {
      const [start, end] = [ranges[at], ranges[at + 1]];
      while (this.offset < end) {
        if (this.rest.length === 0) {
          const next = await this.chunks.next();
          if (next.done) return;
          this.rest = next.value;
        }
        const isWanted = this.offset >= start;
        const length = Math.min(
          this.rest.length,
          isWanted ? Math.min(end - this.offset, batchSize - this.filled) : start - this.offset,
        );
        if (isWanted) {
          this.batch.set(this.rest.subarray(0, length), this.filled);
          this.filled += length;
        }
        this.rest = this.rest.subarray(length);
        this.offset += length;
        if (this.filled === batchSize) await this.flush();
      }
    }
  }

  async flush(): Promise<void> {
    await this.write(this.batch.subarray(0, this.filled));
    this.size += this.filled;
    this.filled = 0;
  }

  async close(): Promise<void> {
    await this.chunks.return();
  }
}
