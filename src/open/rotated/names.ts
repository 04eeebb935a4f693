/** Reads the name of a rotated log's file: which log it belongs to, and its date and number in that log. */
import { suffixOf } from '../../core/names/file-names';
import { foreignFormatOf } from '../../formats/foreign/suffixes';
import { formats } from '../../formats/registry';

export interface RotatedName {
  /** The name of the log itself, such as `app.log`. All files of a set have the same. */
  base: string;
  /** The digits of its date and time. */
  date?: string;
  /** Whether the date starts with its year, so that dates sort by their digits. */
  isSortable?: boolean;
  number?: number;
  /** Whether it ends with the suffix of a compression. */
  isPacked: boolean;
}

const [month, day] = ['(?:0[1-9]|1[0-2])', '(?:0[1-9]|[12]\\d|3[01])'];
const time = '(?:[-_T.]?\\d\\d(?:[-_:.]?\\d\\d){1,2}(?:\\.\\d{3})?Z?|[_T]?\\d\\d|-\\d{10})';
/** A day with an optional time, a month, seconds since 1970, or a day whose year is last or short. */
const date = `(?:19|20)\\d\\d[-_.]?${month}[-_.]?${day}${time}?|(?:19|20)\\d\\d-${month}|1\\d{9}|\\d\\d[-_.]\\d\\d[-_.]20\\d\\d|(?<=[a-z][-_.])\\d\\d${month}${day}`;
const extension = '\\.[a-z]\\w{0,7}';

// prettier-ignore
const forms = [
  // app.log-20260301, app.log.2026-03-01.1, app-2026-03-01.1.log, app-2026-03-01.log.1
  `^(?:(?<stem>.*?)[-_.]|(?<word>.*?[a-z]))??(?<date>${date})(?:[-_.](?<number>\\d{1,5}))?(?<end>${extension})?(?:\\.(?<last>\\d{1,5}))?$`,
  // app.log.1, but not the address in host-10.0.0.1
  '^(?<stem>.+)(?<!\\d\\.\\d+)\\.(?<number>\\d{1,5})$',
  // app.1.log, but not the version in php8.2.log
  `^(?<stem>.*\\D)\\.(?<number>\\d{1,5})(?<end>${extension})$`,
].map((source) => new RegExp(source, 'is'));

export function parseRotatedName(name: string): RotatedName {
  const suffix = suffixOf(name);
  // A format that cannot be read counts too, so that such a file is reported and not passed over.
  const isPacked =
    foreignFormatOf(suffix) !== undefined ||
    formats.some(
      (format) => suffix in format.suffixes && (format.kind === 'stream' || format.compressesEntries),
    );
  const bare = isPacked ? name.slice(0, -suffix.length) : name;
  const found = forms.map((form) => form.exec(bare)?.groups).find(Boolean);
  if (!found) return { base: bare, isPacked };
  const {
    word = '',
    stem = word,
    end = '',
    last,
    number = last,
    date: written,
  } = found as Partial<typeof found>;
  return {
    base: stem + end,
    date: written?.replace(/\D/g, ''),
    isSortable: !/^(?:\d\d\D|\d{6}$)/.test(written ?? ''),
    number: number === undefined ? undefined : Number(number),
    isPacked,
  };
}

/** Whether it is the name that the log is written under, before it is rotated. */
export function isCurrent({ date: written, number }: RotatedName): boolean {
  return written === undefined && number === undefined;
}
