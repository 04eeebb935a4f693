/** Decodes names and comments. Without the UTF-8 flag they are in the writer's unstated code page. */
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { dosCodePages, NameReader, plainUtf8 } from '../../../core/names/name-encoding';
import { isUtf8 } from '../../../platform/buffer';
import { extraIds, findExtra, flags, type ZipRecord } from './record';

/** Decodes a zip's names and comments: at once if they are Unicode, and otherwise after all are seen. */
export class ZipTexts {
  private readonly waiting: Record<Field, { bytes: Buffer; apply: (text: string) => void }[]> = {
    name: [],
    comment: [],
  };

  /** @param chosen The code page that the user named. */
  constructor(private readonly chosen: string | undefined) {}

  add(record: ZipRecord, field: Field, apply: (text: string) => void): void {
    const text = unicodeText(record, field, this.chosen !== undefined);
    if (text === undefined) this.waiting[field].push({ bytes: record[field], apply });
    else apply(text);
  }

  addZipComment(bytes: Buffer, apply: (text: string) => void): void {
    if (isUtf8(bytes)) apply(bytes.toString());
    else this.waiting.comment.push({ bytes, apply });
  }

  /** Returns the code page, if one was needed. Comments may be drawings, so names decide it if they can. */
  finish(): string | undefined {
    const { name, comment } = this.waiting;
    if (name.length + comment.length === 0) return undefined;
    const reader = new NameReader(dosCodePages, this.chosen);
    for (const { bytes } of name) reader.learn(bytes);
    for (const { bytes, apply } of name) apply(reader.read(bytes));
    for (const { bytes } of reader.encoding ? [] : comment) reader.learn(bytes);
    for (const { bytes, apply } of comment) apply(reader.read(bytes));
    return reader.encoding;
  }
}

type Field = 'name' | 'comment';

/** Info-ZIP's Unicode field counts only while its CRC is that of the text beside it. */
function unicodeText(record: ZipRecord, field: Field, isChosen: boolean): string | undefined {
  const bytes = record[field];
  const stated = findExtra(
    record.extra,
    field === 'name' ? extraIds.unicodePath : extraIds.unicodeComment,
    (data) => data.length > 5 && data[0] === 1 && data.readUInt32LE(1) === updateCrc(bytes, 0),
  );
  if (stated) return stated.toString('utf8', 5);
  if (record.flags & flags.utf8 && isUtf8(bytes)) return bytes.toString();
  // macOS writes UTF-8 without the flag.
  const text = plainUtf8(bytes);
  return isChosen && text?.length !== bytes.length ? undefined : text;
}
