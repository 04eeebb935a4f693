/** The requests that compare. They are a part of `protocol.ts`, and are imported from there. */
import type { ContentComparison } from '../src/operations/compare/content';
import type { EntryChange, EntryComparison } from '../src/operations/compare/entries';
import type { Call, FileRef, Progress } from './file-ref';

export type { ContentComparison, EntryChange, EntryComparison };

interface Compared {
  file: FileRef;
  member?: number;
}

export interface CompareRequests {
  /** Reads both contents as far as their first difference, or with `readsAll` to their ends. */
  compareContent: Call<{ sides: [Compared, Compared]; readsAll: boolean }, ContentComparison, Progress>;
  isMinifiedJson: Call<Compared, boolean>;
  compareEntries: Call<{ sides: [FileRef, FileRef] }, EntryComparison, Progress>;
}
