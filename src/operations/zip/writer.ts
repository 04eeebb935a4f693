import { bytesOf } from '../../base/bytes/byte-source';
import type { Sink } from '../../base/bytes/sink';
import { GzlensError, misuse } from '../../base/errors';
import type { ReaderOptions } from '../../base/options';
import { Turns } from '../../base/turns';
import { ZipArchive } from '../../formats/zip/read/archive';
import { recordOf } from '../../formats/zip/read/directory';
import type { ZipEntry } from '../../formats/zip/records/entry';
import { encodeText, withText } from '../../formats/zip/records/text-fields';
import { type EntryOptions, newPath, newRecord } from '../../formats/zip/write/new-record';
import { ZipOutput } from '../../formats/zip/write/output';
import { kindOf, TakenPaths } from '../../formats/zip/write/taken-paths';
import { endStream, openSink, type Output, type OutputOptions } from '../../platform/output/output';
import { type Entry, archiveEntryOf } from '../read/open';

export interface ZipWriterOptions extends OutputOptions, Pick<ReaderOptions, 'threads'> {
  comment?: string;
}

/** Writes a zip entry by entry, with zip64 where it is needed. Calls take effect in order, as a `Writer`'s do. */
export interface ZipWriter {
  /** Ends the previous entry, and starts a file. A path that is taken is an error. */
  startEntry(path: string, options?: EntryOptions): Promise<void>;
  /** Text is written as UTF-8. Bytes must stay as they are until the call resolves. */
  write(data: Uint8Array | string): Promise<void>;
  mkdir(path: string, options?: Pick<EntryOptions, 'mtime' | 'mode' | 'comment'>): Promise<void>;
  /** Copies an entry of another open zip without decoding it, under its own path or another. */
  copyEntry(entry: Entry, path?: string): Promise<void>;
  /** Completes the zip. A file is closed. A stream is left open, unless `close` is set. */
  finish(options?: { close?: boolean }): Promise<void>;
  /** Stops writing, and leaves a target file as it was before. */
  abort(): Promise<void>;
}

/** Starts writing a zip. A target file appears only when the writer is finished. */
export async function createZipWriter(target: Output, options: ZipWriterOptions = {}): Promise<ZipWriter> {
  const comment = encodeText('comment', options.comment ?? '');
  return new StreamZipWriter(target, await openSink(target, options), comment, options);
}

class StreamZipWriter implements ZipWriter {
  readonly #paths = new TakenPaths<Entry['type']>();
  readonly #output: ZipOutput;
  readonly #turns: Turns;
  readonly #finish: (close: boolean) => Promise<void>;
  #takesContent = false;

  constructor(target: Output, sink: Sink, comment: Buffer, options: ZipWriterOptions) {
    this.#output = new ZipOutput(sink, options);
    this.#turns = new Turns('writer', () => sink.discard(), options.signal);
    this.#finish = async (close) => {
      await this.#output.finish(comment);
      await sink.commit();
      this.#turns.finish();
      if (close && typeof target !== 'string') await endStream(target);
    };
  }

  startEntry(path: string, options: EntryOptions = {}): Promise<void> {
    return this.#add(path, 'file', options);
  }

  write(data: Uint8Array | string): Promise<void> {
    return this.#turns.take(() => {
      if (!this.#takesContent) throw misuse('Content can be written only after startEntry');
      return this.#output.write(bytesOf(data));
    });
  }

  mkdir(path: string, options: EntryOptions = {}): Promise<void> {
    return this.#add(path, 'directory', options);
  }

  copyEntry(given: Entry, path?: string): Promise<void> {
    return this.#turns.take(async () => {
      const found = archiveEntryOf(given);
      const archive = found?.container.file.stream.directory;
      if (!found || !(archive instanceof ZipArchive))
        throw misuse('Only an entry of an open zip can be copied as it is');
      const entry = found.entry as ZipEntry;
      const stored = recordOf(archive.central, entry);
      const named = { ...entry, path: newPath(path ?? entry.path) };
      // The name is encoded anew, or one in a code page would stand among names in UTF-8.
      const record = withText(stored, named);
      this.#claim(named.path, entry.type);
      await this.#output.copyEntry(archive, entry, record);
    }, isRefusal);
  }

  finish({ close = false } = {}): Promise<void> {
    return this.#turns.take(() => this.#finish(close));
  }

  abort(): Promise<void> {
    return this.#turns.abort();
  }

  #add(given: string, type: 'file' | 'directory', options: EntryOptions): Promise<void> {
    return this.#turns.take(async () => {
      // Content for an entry that is refused must not end up in the one before.
      this.#takesContent = false;
      const path = newPath(given);
      const record = newRecord(path, type, options);
      this.#claim(path, type);
      await this.#output.startEntry(record, options);
      this.#takesContent = type === 'file';
    }, isRefusal);
  }

  /** Reserves a path, and throws if it is taken. A folder's entry may come after the entries in it. */
  #claim(path: string, type: Entry['type']): void {
    this.#takesContent = false;
    if (type !== 'directory' || this.#paths.at(path).length > 0) this.#paths.checkFree(path);
    else this.#paths.checkFolders(path);
    this.#paths.add(path, kindOf(type), type);
  }
}

function isRefusal(error: unknown): boolean {
  return error instanceof GzlensError && (error.code === 'invalid-argument' || error.code === 'exists');
}
