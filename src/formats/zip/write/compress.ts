import { visible } from '../../../base/display';
import { misuse } from '../../../base/errors';
import { suffixOf } from '../../../core/names/file-names';
import type { ArchiveWriteOptions, Compression, ReadDirectory } from '../../../core/write/compression';
import { storedName } from '../../../core/write/input-walk';
import { FileSource } from '../../../platform/files/file-source';
import type { Input } from '../../../platform/files/input';
import type { Output } from '../../../platform/output/output';
import { checkInputList } from '../../../platform/output/several-inputs';
import { encodeText } from '../records/text-fields';
import { type Added, addInputs } from './add-inputs';
import { documentSuffixes, mimetype } from './mimetype';
import { Transaction } from './transaction';

/** With `append`, the zip is edited, and `force` lets an input replace an entry. */
export async function compressToZip(
  inputs: readonly Input[],
  target: Output,
  options: ArchiveWriteOptions,
  readDirectory: ReadDirectory,
): Promise<Compression> {
  const { name, comment, append } = options;
  checkInputList(inputs);
  if (options.dictionary || options.checksum === false)
    throw misuse('A zip takes no dictionary, and always has checksums');
  if (name && inputs.length > 1) throw misuse('Entries of a zip cannot share one name');
  if (append && typeof target !== 'string') throw misuse('Only a file can be appended to');
  const output = { ...options, mode: 0o666 };
  const zip = append
    ? await Transaction.open(target as string, output, readDirectory)
    : new Transaction(target, output);
  try {
    const { mode, skipped } = await fillDraft(zip, inputs, target, options);
    output.mode = mode;
    if (typeof comment === 'string') zip.comment = encodeText('comment', comment);
    return { format: 'zip', ...(await zip.commit()), ...(skipped.length > 0 && { skipped }) };
  } finally {
    await zip.close();
  }
}

async function fillDraft(
  zip: Transaction,
  inputs: readonly Input[],
  target: Output,
  options: ArchiveWriteOptions,
): Promise<Added> {
  const { name, names, append, force, level, strategy, signal } = options;
  const isDocument =
    documentSuffixes.includes(suffixOf(target)) && inputs.length === 1 && (await holdsMimetype(inputs[0]));
  const existing =
    typeof target === 'string' ? await FileSource.open(target).catch(() => undefined) : undefined;
  const named = inputs.map((input, at) => ({
    input,
    name:
      name ?? (isDocument ? '' : typeof input === 'string' ? storedName(input) : (names?.[at] ?? 'content')),
  }));
  for (const input of inputs) {
    if (typeof input === 'string' && (await existing?.isAt(input)))
      throw misuse(`${visible(input)} cannot be put into itself`);
  }
  const mtime = name === null ? (options.mtime ?? null) : options.mtime;
  const adding = { level, strategy, signal, mtime, replace: append && force, target: existing };
  return addInputs(zip.draft, named, adding);
}

/** A folder with a `mimetype` is an unpacked EPUB or ODF file, whose entries belong at the zip's top. */
async function holdsMimetype(input: Input): Promise<boolean> {
  return (
    typeof input === 'string' && Boolean(await FileSource.open(`${input}/${mimetype}`).catch(() => undefined))
  );
}
