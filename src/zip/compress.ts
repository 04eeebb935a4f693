import { createInflater } from '../deflate/engine';
import { detectFormat } from '../detect';
import { misuse } from '../errors';
import { sourceFeed } from '../io/feed';
import { FileSource } from '../io/file-source';
import type { Input } from '../io/input';
import type { Output } from '../io/output';
import { checkInputList } from '../io/several-inputs';
import { visible } from '../text/display';
import type { Compression, CompressOptions } from '../write/compress';
import { addInputs, storedName } from './add-inputs';
import { encodeText } from './new-record';
import { Transaction } from './transaction';

/** With `append`, the zip is edited, and `force` lets an input replace an entry. */
export async function compressToZip(
  inputs: readonly Input[],
  target: Output,
  options: CompressOptions,
): Promise<Compression> {
  const { name, names, comment, append, force, level, strategy, signal } = options;
  checkInputList(inputs);
  if (options.dictionary || options.checksum === false)
    throw misuse('A zip takes no dictionary, and always has checksums');
  if (name && inputs.length > 1) throw misuse('Entries of a zip cannot share one name');
  if (append && typeof target !== 'string') throw misuse('Only a file can be appended to');
  const output = { ...options, mode: 0o666 };
  const zip = append ? await Transaction.open(target as string, output) : new Transaction(target, output);
  const existing =
    typeof target === 'string' ? await FileSource.open(target).catch(() => undefined) : undefined;
  const named = inputs.map((input, at) => ({
    input,
    name: name ?? (typeof input === 'string' ? storedName(input) : (names?.[at] ?? 'content')),
  }));
  for (const input of inputs) {
    if (typeof input === 'string' && (await existing?.isAt(input)))
      throw misuse(`${visible(input)} cannot be put into itself`);
  }
  const mtime = name === null ? (options.mtime ?? null) : options.mtime;
  const adding = { level, strategy, signal, mtime, replace: append && force, target: existing };
  const { mode, skipped } = await addInputs(zip.draft, named, adding);
  output.mode = mode;
  if (typeof comment === 'string') zip.comment = encodeText('comment', comment);
  return { format: 'zip', ...(await zip.commit()), ...(skipped.length > 0 && { skipped }) };
}

/** Whether what is appended to is a zip. */
export async function isZip(target: Output): Promise<boolean> {
  const file = typeof target === 'string' ? await FileSource.openIfThere(target) : undefined;
  return file
    ? (await detectFormat(sourceFeed(file), createInflater).finally(() => file.close())) === 'zip'
    : false;
}
