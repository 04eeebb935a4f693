/** What a sequential archive, in which each entry's header stands before its data, must supply to be read. */
import { counted, grouped } from '../../base/display';
import type { EntryFacts } from '../../base/entry';
import type { Format } from '../../base/format';
import type { Problem } from '../../base/problem';
import { entryLabel, type Fault, leading } from '../decode/faults';

/** A stored part of a sparse file. The bytes between such runs are zeros. */
export interface Run {
  offset: number;
  length: number;
}

export interface StoredEntry extends EntryFacts {
  /** Where its stored bytes start in the archive. */
  dataOffset: number;
  dataSize: number;
  /** Set for a sparse file. It tells where in the file the stored bytes belong. */
  runs?: Run[];
}

/** Finds the entries in bytes that are pushed to it in order. Offsets in its problems are those of the archive. */
export interface EntryScanner {
  /** Both lists grow as bytes are taken. */
  readonly entries: StoredEntry[];
  readonly problems: Problem[];
  /** True once `end` has been called. */
  readonly done: boolean;
  /** The next offset that the scanner needs. A reader that can seek may skip to it. */
  readonly wanted: number;
  /** Whether entries have been passed that are not listed yet, because the code page of their names is in doubt. */
  readonly isHoldingBack?: boolean;
  /** @param offset Where the bytes start. By default they follow the last ones. */
  take(bytes: Uint8Array, offset?: number): void;
  /** @param size The archive's size. By default the archive ends with the last bytes that were taken. */
  end(size?: number): void;
}

/** The fault for an entry whose data is cut off because the archive has only `size` bytes. */
export function cutEntry(format: Format, { path, dataOffset, dataSize }: StoredEntry, size: number): Fault {
  const amount = `${grouped(Math.max(0, size - dataOffset))} of its ${counted(dataSize, 'byte')}`;
  const message = `${leading(entryLabel(path))} ends early: the ${format} has only ${amount}`;
  return { kind: 'truncated', offset: size, length: 0, message, entry: path };
}
