/** Opens the files of a rotated log as one content. */
import { misuse } from '../../base/errors';
import { checkReaderOptions, type ReaderOptions } from '../../base/options';
import type { Decoding } from '../../core/read/decoding';
import { MemberFile } from '../../core/read/member-file';
import { listSet } from './listing';
import { SetDecoder } from './set-decoder';
import { SetMember } from './set-member';
import { SetSource } from './set-source';

/** @param input The path of any file of the set. */
export async function openRotated(input: unknown, options: ReaderOptions): Promise<MemberFile> {
  return openSet(new SetSource(await listSet(pathOfSet(input), options)), options);
}

export function pathOfSet(input: unknown): string {
  if (typeof input === 'string') return input;
  throw misuse('A rotated log is found by the names of its files, so this needs the path of one');
}

export function openSet(source: SetSource, options: ReaderOptions): MemberFile {
  checkReaderOptions(options);
  const files = source.files.map((file, index) => new SetMember(file, source.offsets[index], options));
  const decoding: Decoding = {
    name: 'rotated',
    kind: 'stream',
    files,
    decoder: (setup) => new SetDecoder(setup, files),
  };
  return MemberFile.of(decoding, source, options);
}
