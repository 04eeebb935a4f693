/**
 * Keeps a note in the user's cache of the append in progress, so that the next writer can undo a killed one.
 *
 * The note holds the bytes of the latest write. A kill can cut that write anywhere, and only a comparison
 * shows that the file's end is ours and not what another program has appended since. Without a usable cache
 * there is no note, and a killed append stays in the file until `recover` is run.
 */
import { fstatSync, ftruncateSync } from 'node:fs';
import { type FileHandle, mkdir, open, rm, stat } from 'node:fs/promises';
import { cacheFolder, entryPath, readOwnEntry } from '../files/cache-paths';
import { explained } from '../files/system-error';
import { syncFolder } from './sync';

/** Before an append, the file had `size` bytes, and those from `end` on were padding of zeros. */
export interface Extent {
  end: number;
  size: number;
}

interface Note extends Extent {
  identity: string;
  /** Where the latest write starts in the file, and how long it is. */
  offset: number;
  length: number;
}

/** The note's JSON is padded to this size, and the bytes follow it. */
const headerSize = 256;

export class AppendJournal {
  private constructor(
    private readonly path: string,
    private handle: FileHandle | undefined,
    private readonly before: Extent & { identity: string },
  ) {}

  static async open(target: string, { end, size }: Extent): Promise<AppendJournal | undefined> {
    try {
      await mkdir(cacheFolder(), { recursive: true, mode: 0o700 });
      const path = await entryPath({ path: target }, 'append');
      const identity = String((await stat(target, { bigint: true })).ino);
      return new AppendJournal(path, await open(path, 'wx', 0o600), { end, size, identity });
    } catch {
      return undefined;
    }
  }

  /** Records a write, and must be called before the bytes are written at `offset`. It never fails. */
  async note(offset: number, bytes: Uint8Array): Promise<void> {
    const note: Note = { ...this.before, offset, length: bytes.length };
    const header = Buffer.from(JSON.stringify(note).padEnd(headerSize));
    const written = await this.handle?.writev([header, bytes], 0).catch(() => undefined);
    if (written?.bytesWritten !== headerSize + bytes.length) await this.remove();
  }

  /** Removes the note; never fails. The sync keeps a power cut from reviving it and undoing the append. */
  async remove(): Promise<void> {
    const { handle } = this;
    if (!handle) return;
    this.handle = undefined;
    await handle.truncate(0).catch(() => undefined);
    await handle.close().catch(() => undefined);
    await rm(this.path, { force: true }).catch(() => undefined);
    await syncFolder(cacheFolder());
  }
}

/** Takes back an append that was killed, unless other bytes have followed it. The caller holds the file's lock. */
export async function undoKilledAppend(target: string): Promise<void> {
  const path = await entryPath({ path: target }, 'append').catch(() => undefined);
  const saved = path && (await readOwnEntry(path).catch(() => undefined));
  if (!saved) return;
  const note = parseNote(saved);
  if (note) await undo(target, note, saved.subarray(headerSize)).catch(explained('write', target));
  await rm(path, { force: true }).catch(() => undefined);
}

/**
 * Restores a file's old length and padding, if its size is as expected. The calls are synchronous, to leave
 * another program the least time to append between the size check and the truncation.
 */
export function cutBack({ fd }: FileHandle, expectedSize: number, { end, size }: Extent): boolean {
  if (fstatSync(fd).size !== expectedSize) return false;
  if (end < expectedSize) ftruncateSync(fd, end);
  if (size > end) ftruncateSync(fd, size);
  return true;
}

function parseNote(saved: Buffer): Note | undefined {
  try {
    return JSON.parse(saved.toString('latin1', 0, headerSize)) as Note;
  } catch {
    return undefined;
  }
}

async function undo(target: string, note: Note, bytes: Buffer): Promise<void> {
  const handle = await open(target, 'r+');
  try {
    const { ino, size } = await handle.stat({ bigint: true });
    const length = Number(size) - note.offset;
    if (String(ino) !== note.identity || !(length >= 0 && length <= note.length)) return;
    const { buffer } = await handle.read(Buffer.alloc(length), 0, length, note.offset);
    if (buffer.equals(bytes.subarray(0, length))) cutBack(handle, Number(size), note);
  } finally {
    await handle.close();
  }
}
