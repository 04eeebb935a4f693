/** Joins the parts of a file that was cut or split, and keeps track of those that are missing. */
import { readdir } from 'node:fs/promises';
import { countPassing } from '../../base/bisect';
import type { FileParts, Gap } from '../../base/bytes/file-parts';
import { visible } from '../../base/display';
import type { Format } from '../../base/format';
import { basename, dirname, join } from '../path';
import { FileSource } from './file-source';
import { JoinedSource } from './joined-source';

export interface Part {
  /** Counts from 0. */
  index: number;
  name: string;
  source: FileSource;
}

export interface PartsLayout {
  format: Format;
  /** The name that the file has when it is whole. */
  wholeName: string;
  /** The parts that are there, in order. There is at least one. */
  parts: Part[];
  nameOf: (index: number) => string;
  /** How many zeros stand in for each gap of so many parts. Without this, the source ends at the first gap. */
  gapLength?: (count: number) => number;
  /** Says what is missing after the last of `parts`, and whether that is known or only possible. */
  ending?: { cause: string; isCertain: boolean };
  /** Whether the format counts offsets from the start of each part. */
  hasOwnOffsets?: boolean;
}

export class PartsSource extends JoinedSource<Part & { zerosBefore: number }> {
  /** The path that the file would have if it were whole. */
  readonly name: string;
  readonly fileParts: FileParts;

  constructor({ format, wholeName, parts, nameOf, gapLength, ending, hasOwnOffsets }: PartsLayout) {
    const missingBefore = (at: number): number => parts[at].index - (at === 0 ? 0 : parts[at - 1].index + 1);
    super(
      parts.map((part, at) => ({
        ...part,
        zerosBefore: gapLength && missingBefore(at) > 0 ? gapLength(missingBefore(at)) : 0,
      })),
    );
    this.name = join(this.path, wholeName);

    let gaps = this.files.flatMap(({ index, zerosBefore: length }, at): Gap[] => {
      const count = missingBefore(at);
      if (count === 0) return [];
      const cause = describeMissing(nameOf(index - count), nameOf(index - 1));
      return [{ offset: this.offsets[at] - length, length, cause }];
    });
    if (ending?.isCertain) gaps.push({ offset: this.size, length: 0, cause: ending.cause });
    if (!gapLength && gaps.length > 0) {
      this.size = gaps[0].offset;
      gaps = [{ ...gaps[0], cause: gaps.map(({ cause }) => cause).join(', and ') }];
    }
    const offsetOf = hasOwnOffsets ? this.offsetOf.bind(this) : undefined;
    const fullSize = parts.reduce((most, { source }) => Math.max(most, source.size), 0);
    const shortParts = parts.slice(0, -1).flatMap(({ name, source: { size } }, at): Gap[] => {
      const cause = `the part ${visible(name)} is cut short`;
      return size < fullSize ? [{ offset: this.offsets[at] + size, length: 0, cause }] : [];
    });
    this.fileParts = { format, gaps, shortParts, causeIfShort: ending?.cause, offsetOf };
    // The same files may also be read as a rotated log, and a cached index holds the messages about gaps.
    this.selection += `//${ending?.cause}`;
    this.version += `//${ending?.cause}`;
  }

  private offsetOf(part: number, offset: number): number {
    const at = countPassing(this.files.length, (each) => this.files[each].index < part);
    const found = this.files.at(at);
    if (!found) return this.size;
    return this.offsets[at] + (found.index === part ? offset : -found.zerosBefore);
  }
}

function describeMissing(first: string, last: string): string {
  return first === last
    ? `the part ${visible(first)} is missing`
    : `the parts ${visible(first)} to ${visible(last)} are missing`;
}

/**
 * Finds the files beside `path` that are named `stem` and then a suffix, and sorts them by their index.
 * @param indexOf Gives the index that a suffix stands for, if any.
 */
export async function partsBeside(
  path: string,
  stem: string,
  indexOf: (suffix: string) => number | undefined,
): Promise<Part[]> {
  const [folder, own] = [dirname(path), basename(path)];
  const names = await readdir(folder).catch(() => [own]);
  // A path that is not listed as it is spelled shows that the file system ignores case.
  const isListed = names.includes(own);
  const fold = (name: string): string => (isListed ? name : name.normalize().toLowerCase());
  const found = new Map<number, string>();
  for (const name of names.sort()) {
    const dot = name.lastIndexOf('.');
    const index = dot >= 0 && fold(name.slice(0, dot)) === fold(stem) ? indexOf(name.slice(dot)) : undefined;
    if (index !== undefined && found.get(index) !== own) found.set(index, name);
  }
  const parts = await Promise.all(
    [...found].map(async ([index, name]) => {
      const source = await openIfFile(join(folder, name));
      return source ? [{ index, name, source }] : [];
    }),
  );
  return parts.flat().sort((a, b) => a.index - b.index);
}

/** A folder, a pipe and a broken link are no parts. */
export function openIfFile(path: string): Promise<FileSource | undefined> {
  return FileSource.open(path).catch(() => undefined);
}
