/** Finds the last lines of some content. */
import { readBytes } from '../../base/bytes/byte-source';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import { offsetOfLine } from '../../core/read/line-seeker';
import type { MemberFile } from '../../core/read/member-file';
import type { TextForm } from '../../core/text/encoding';
import { countLineEnds, LineCounter, partsOf } from '../../core/text/line-counter';
import type { Part } from '../../core/text/sections';
import { type SetFile, withContent } from '../../open/rotated/set-file';

const readSize = 256 * 1024;

export interface Tail {
  /** The content offset of the first of the lines. */
  offset: number;
  /** How many lines there are from there on, which is fewer than were wanted if the content is short. */
  count: number;
}

export async function tailOfFile(file: MemberFile, count: number, options: TaskOptions): Promise<Tail> {
  const form = await file.form({}, options);
  const isSimple = file.stream.decoding.isPlainFile && form.lineEnd === '\n';
  const found = isSimple ? await tailOfPlainFile(file, count) : undefined;
  if (found) return found;

  const { scan } = file;
  await scan.finish(options);
  const { lineEnds } = scan.index;
  const { size } = scan.report;
  const startOf = async (line: number): Promise<number> =>
    line > 1 ? ((await offsetOfLine(file, line, form, options)) ?? size) : 0;
  const total = lineEnds + Number((await startOf(lineEnds + 1)) < size);
  return { offset: await startOf(total - count + 1), count: Math.min(count, total) };
}

/** Reads backwards, so the size of the file does not matter. Gives up at a zero byte, which may be UTF-16. */
async function tailOfPlainFile({ source }: MemberFile, wanted: number): Promise<Tail | undefined> {
  if (wanted === 0) return { offset: source.size, count: 0 };
  let count = 0;
  for (let end = source.size; end > 0; end -= readSize) {
    const start = Math.max(end - readSize, 0);
    const bytes = await readBytes(source, start, end - start);
    if (bytes.includes(0)) return undefined;
    // The line end of the last line starts no line.
    for (let at = bytes.length - Number(end === source.size); at > 0;) {
      at = bytes.lastIndexOf(0x0a, at - 1);
      if (at >= 0 && ++count === wanted) return { offset: start + at + 1, count };
    }
  }
  return { offset: 0, count: count + Math.sign(source.size) };
}

/** Looks at the newest files only. Returns the index of the file in which the lines start, and the offset there. */
export async function tailOfSet(
  files: SetFile[],
  count: number,
  options: ReaderOptions & TaskOptions,
): Promise<{ index: number; offset: number }> {
  for (let index = files.length - 1, left = count; ; index--) {
    const tail = await withContent(files[index], options, (content) => tailOfFile(content, left, options));
    left -= tail?.count ?? 0;
    if (left === 0 || index === 0) return { index, offset: tail?.offset ?? 0 };
  }
}

/** Holds only as much of some chunks as may be their last lines, and yields those at the end. */
export async function* lastLines(
  chunks: AsyncIterable<Uint8Array>,
  count: number,
  form: TextForm,
): AsyncGenerator<Uint8Array, void> {
  const held: (Part & { lineEnds: number })[] = [];
  const lineEndsIn = ({ bytes, section }: Part, most?: number): ReturnType<typeof countLineEnds> =>
    countLineEnds(bytes, section, form.lineEnd, most);
  let total = 0;
  for await (const part of partsOf(chunks, new LineCounter(form).splitter)) {
    const lineEnds = lineEndsIn(part).count;
    held.push({ ...part, bytes: Buffer.from(part.bytes), lineEnds });
    for (total += lineEnds; total - held[0].lineEnds > count; held.shift()) total -= held[0].lineEnds;
  }

  const last = held.at(-1);
  const lastUnit = last && { ...last, bytes: last.bytes.subarray(last.section.utf16 ? -2 : -1) };
  let surplus = total + Number(lastUnit && lineEndsIn(lastUnit).count === 0) - count;
  for (const part of held) {
    const skipped = surplus > 0 ? lineEndsIn(part, surplus) : { count: 0, taken: 0 };
    surplus -= skipped.count;
    if (skipped.taken < part.bytes.length) yield part.bytes.subarray(skipped.taken);
  }
}
