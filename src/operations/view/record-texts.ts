/** The texts by which the member filter finds WARC records. */
import { isWarc, readRecords } from '../../content/warc/member-records';
import { recordLabel, type WarcRecord } from '../../content/warc/record';
import type { MemberFile } from '../../core/read/member-file';

const maxTextLength = 4096;

/**
 * The texts of a file's first members are kept, so that each letter that is typed does not cost another pass. This
 * many characters hold about 150,000 usual records; those beyond are read again for each filter.
 */
const maxKeptSize = 16 * 2 ** 20;
const overheadPerText = 24;

const kept = new WeakMap<MemberFile, { texts: string[]; size: number }>();

/** Returns a text in lower case for each member from `first` to `last`, or none at all if the file is no WARC. */
export async function recordTexts(
  file: MemberFile,
  first: number,
  last: number,
  signal: AbortSignal,
): Promise<string[]> {
  if (!(await isWarc(file.stream, { signal }))) return [];
  const known = kept.get(file) ?? { texts: [], size: 0 };
  kept.set(file, known);
  const texts = known.texts.slice(first - 1, last);
  const numbers = Array.from(
    { length: last + 1 - first - texts.length },
    (_, index) => first + texts.length + index,
  );
  const read = await readRecords(file, numbers, textOf, { signal });
  for (const number of numbers) {
    const text = read.get(number) ?? '';
    texts.push(text);
    if (number !== known.texts.length + 1 || known.size > maxKeptSize) continue;
    known.texts.push(text);
    known.size += text.length + overheadPerText;
  }
  return texts;
}

function textOf(record: WarcRecord): string {
  // The text is copied, since a slice of a string keeps all of that string in memory.
  return Buffer.from(recordLabel(record).slice(0, maxTextLength).toLowerCase()).toString();
}
