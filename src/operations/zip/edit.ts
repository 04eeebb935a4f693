import { bytesOf, type ByteSource, readBytes } from '../../base/bytes/byte-source';
import { type EntryFacts, factsOf } from '../../base/entry';
import { GzlensError, misuse } from '../../base/errors';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import { Turns } from '../../base/turns';
import { collect } from '../../core/decode/damage';
import type { ZipArchive } from '../../formats/zip/read/archive';
import type { ZipEntry } from '../../formats/zip/records/entry';
import { encodeText } from '../../formats/zip/records/text-fields';
import type { Draft } from '../../formats/zip/write/draft';
import type { EntryOptions } from '../../formats/zip/write/new-record';
import { Transaction } from '../../formats/zip/write/transaction';
import { directoryOf } from '../../open/open-stream';
import { checkIsNoPart } from '../../open/parts/open-whole';
import { type OpenInput, openInput } from '../../platform/files/input';
import type { OutputOptions } from '../../platform/output/file-sink';
import { betweenWriters } from '../../platform/output/target-lock';

export interface ZipEditOptions
  extends
    TaskOptions,
    Pick<ReaderOptions, 'password' | 'nameEncoding' | 'threads'>,
    Pick<OutputOptions, 'onWarning'> {}

/**
 * An idle edit releases its lock after this long, so that a forgotten one blocks nobody for good. It does so
 * sooner if a writer in the same thread waits, since that writer's caller may be the code that is to commit.
 */
const idleSeconds = { most: 10, whenWantedHere: 1 };

/** Text, bytes, a source, a stream, or the file at a path. It is read by `commit`. */
export type EntryContent = string | Uint8Array | ByteSource | AsyncIterable<Uint8Array> | { file: string };

/**
 * Changes to a zip, none of which reaches the disk before `commit`. A call that is refused changes nothing. Of several
 * entries with one path, `find`, `read` and `replace` take the last.
 */
export interface ZipEdit {
  /** The entries, with the changes so far applied. */
  readonly entries: EntryFacts[];
  readonly comment: string | null;
  find(path: string): EntryFacts | undefined;
  read(path: string): Promise<Uint8Array>;
  /** A path that is taken is an error, unless `replace` is set. */
  add(path: string, content: EntryContent, options?: EntryOptions & { replace?: boolean }): Promise<void>;
  /** Replaces an entry's content, and keeps its position, permissions, comment and encryption. */
  replace(path: string, content: EntryContent, options?: EntryOptions): Promise<void>;
  /** Renames an entry. A folder moves with all that is in it. */
  rename(from: string, to: string, options?: { replace?: boolean }): Promise<void>;
  /** Removes an entry, or a folder with all that is in it. */
  remove(path: string): Promise<void>;
  mkdir(path: string, options?: Pick<EntryOptions, 'mtime' | 'mode' | 'comment'>): Promise<void>;
  /** Sets the comment of the zip, or of the entry at `path`. */
  setComment(comment: string, path?: string): Promise<void>;
  /** Writes the zip atomically, copying untouched entries as they are. Fails if the zip changed on disk. */
  commit(): Promise<void>;
  discard(): Promise<void>;
}

/** Starts editing the zip at a path, which `commit` creates if needed. Our other writers wait meanwhile. */
export async function editZip(path: string, options: ZipEditOptions = {}): Promise<ZipEdit> {
  await betweenWriters(path, options, () => checkIsNoPart(path, options));
  return new Edit(await Transaction.open(path, { ...options, append: true }, directoryOf), options);
}

class Edit implements ZipEdit {
  readonly #zip: Transaction;
  readonly #turns: Turns;
  readonly #signal: AbortSignal | undefined;
  #comment: string | null;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(zip: Transaction, { signal }: ZipEditOptions) {
    this.#zip = zip;
    this.#signal = signal;
    this.#comment = zip.base?.comment ?? null;
    this.#turns = new Turns('edit', () => zip.close(), signal);
    this.#startIdling();
  }

  get entries(): EntryFacts[] {
    return [...this.#zip.draft.items].flatMap(({ facts }) => (facts.path ? factsOf(facts) : []));
  }

  get comment(): string | null {
    return this.#comment;
  }

  find(path: string): EntryFacts | undefined {
    const item = this.#zip.draft.find(path);
    return item && factsOf(item.facts);
  }

  read(path: string): Promise<Uint8Array> {
    return this.#step((draft) => {
      const { content, old } = draft.file(path);
      if (!content) return collect((this.#zip.base as ZipArchive).content(old as ZipEntry).chunks({}));
      const { source } = content.input;
      if (!source) throw misuse('An entry that was added from a stream cannot be read before the commit');
      return readBytes(source, 0, source.size);
    });
  }

  add(path: string, content: EntryContent, options: EntryOptions = {}): Promise<void> {
    return this.#put(content, options, (draft, input, own) => draft.add(path, 'file', input, own));
  }

  replace(path: string, content: EntryContent, options: EntryOptions = {}): Promise<void> {
    return this.#put(content, options, (draft, input, own) => draft.replace(path, input, own));
  }

  rename(from: string, to: string, { replace = false } = {}): Promise<void> {
    return this.#step((draft) => draft.rename(from, to, replace));
  }

  remove(path: string): Promise<void> {
    return this.#step((draft) => draft.remove(path));
  }

  mkdir(path: string, options: EntryOptions = {}): Promise<void> {
    return this.#step((draft) => draft.mkdir(path, options));
  }

  setComment(comment: string, path?: string): Promise<void> {
    return this.#step((draft) => {
      if (path !== undefined) {
        draft.setComment(path, comment);
        return;
      }
      this.#zip.comment = encodeText('comment', comment);
      this.#comment = comment || null;
    });
  }

  commit(): Promise<void> {
    const commit = async (): Promise<void> => {
      clearTimeout(this.#idleTimer);
      await this.#zip.commit();
      this.#turns.finish();
    };
    return this.#turns.take(commit, () => false);
  }

  discard(): Promise<void> {
    return this.#turns.abort();
  }

  #startIdling(seconds = 1): void {
    const { lock } = this.#zip;
    if (!lock) return;
    this.#idleTimer = setTimeout(() => {
      if (seconds < (lock.isWantedHere() ? idleSeconds.whenWantedHere : idleSeconds.most)) {
        this.#startIdling(seconds + 1);
        return;
      }
      this.#zip.lock = undefined;
      void lock.release();
    }, 1000).unref();
  }

  #put(
    content: EntryContent,
    options: EntryOptions,
    put: (draft: Draft, input: OpenInput, options: EntryOptions) => void,
  ): Promise<void> {
    return this.#step(async (draft) => {
      const isData = typeof content === 'string' || content instanceof Uint8Array;
      // The data is copied, since the caller may reuse its buffer before the commit.
      const input = await openInput(
        isData ? Buffer.from(bytesOf(content)) : 'file' in content ? content.file : content,
        this.#signal,
      );
      put(draft, input, { ...options });
    });
  }

  #step<T>(step: (draft: Draft) => T | Promise<T>): Promise<T> {
    return this.#turns.take(
      async () => {
        clearTimeout(this.#idleTimer);
        try {
          return await step(this.#zip.draft);
        } finally {
          this.#startIdling();
        }
      },
      (error) => error instanceof GzlensError,
    );
  }
}
