/** Relates file names to formats. Other programs trust a suffix, so what we write must match it. */
import { visible } from '../base/display';
import { type GzlensError, misuse } from '../base/errors';
import type { Format, WriterFormat } from '../base/format';
import type { Packer } from '../core/format/definition';
import { safeName, suffixOf } from '../core/names/file-names';
import type { Compression } from '../core/write/compression';
import { foreignFormatOf } from '../formats/foreign/suffixes';
import {
  packerNamed,
  packers,
  streamFormat,
  streamFormats,
  streamWriters,
  writables,
} from '../formats/lookup';
import { defaultFormat, formats } from '../formats/registry';

type WrittenFormat = Compression['format'];

/** Names the content of a compressed file: `app.log` for `app.log.gz`. */
export function contentName(fileName: string): string {
  const suffix = suffixOf(fileName);
  const format = streamFormats().find(({ suffixes }) => suffix in suffixes);
  const name = format ? fileName.slice(0, -suffix.length) + format.suffixes[suffix] : `${fileName}.out`;
  return safeName(name) ?? 'content';
}

/** Returns the format that a name stands for, if it is one that we write. */
function writtenFormatNamed(target: unknown): WrittenFormat | undefined {
  return writables().find(({ suffixes }) => suffixes.includes(suffixOf(target)))?.name;
}

/** Returns the format that a name stands for, whether or not we write it. */
function formatNamed(target: unknown): string | undefined {
  const suffix = suffixOf(target);
  const readOnly = formats.filter((format) => !(format.kind === 'stream' ? format.writers : format.writer));
  return (
    writtenFormatNamed(target) ??
    readOnly.find(({ suffixes }) => suffix in suffixes)?.name ??
    foreignFormatOf(suffix)
  );
}

/** Whether a name stands for any format of compression or archive. */
export function isPackedName(target: string): boolean {
  return formatNamed(target) !== undefined;
}

/** Chooses the format for a target when the user gave none. */
export function formatForName(target: unknown): WrittenFormat {
  const written = writtenFormatNamed(target);
  if (written) return written;
  if (formatNamed(target) === undefined) return defaultFormat.name as WriterFormat;
  throw wrongName(target, 'which gzlens does not write. Choose another name, or give the format (--format)');
}

/** Returns the compression that a name's last suffix stands for, if it is one that we write. */
export function compressionForName(target: unknown): WriterFormat | undefined {
  return streamWriters().find(({ suffixes }) => suffixes.includes(suffixOf(target)))?.name;
}

/** Returns the packer of the archive that a name stands for, compressed or not: `a.tar`, `a.tar.gz` or `a.tgz`. */
export function packerForName(target: unknown): Packer | undefined {
  if (typeof target !== 'string' || !isPackedName(target)) return undefined;
  const suffix = suffixOf(target);
  const implied = streamFormats().find(({ suffixes }) => suffix in suffixes)?.suffixes[suffix] ?? '';
  const inner = suffixOf(target.slice(0, -suffix.length) + implied);
  return packers().find(({ suffixes }) => suffixes.includes(suffix) || suffixes.includes(inner));
}

/** Either the format to write, or the conflicting one that the name stands for (`written` if we write it). */
export type NameVerdict = { format: WrittenFormat } | { named: string; written?: WrittenFormat };

/**
 * Compares a name with the chosen format. If they are a format and its variant, the variant is written. An archive such
 * as a tar gets the compression that its name stands for.
 */
export function judgeName(name: string, chosen: WrittenFormat): NameVerdict {
  const [named, written] = [formatNamed(name), writtenFormatNamed(name)];
  if (named === undefined || named === chosen) return { format: chosen };
  const [byName, byChoice] = [written, chosen].map((each) =>
    streamWriters().find((writer) => writer.name === each),
  );
  if (byName && packerNamed(chosen)) return { format: byName.name };
  if (byName && byName.format === byChoice?.format) return { format: byChoice.wrote ? chosen : byName.name };
  return { named, written };
}

/** Throws if a copy's name stands for a format other than the input's, unless the input has that suffix. */
export function checkNameOfCopy(target: unknown, format: Format, input: unknown): void {
  const [named, suffix] = [formatNamed(target), suffixOf(target)];
  if (named === undefined || named === format || suffix === suffixOf(input)) return;
  const { writers, borrowedSuffixes } = streamFormat(format) ?? {};
  if (writers?.some(({ name }) => name === named) || borrowedSuffixes?.includes(suffix)) return;
  throw wrongName(target, `but the output is ${format}. Choose another name`);
}

export function wrongName(target: unknown, rest: string): GzlensError {
  return misuse(`The name ${visible(String(target))} stands for the ${formatNamed(target)} format, ${rest}`);
}
