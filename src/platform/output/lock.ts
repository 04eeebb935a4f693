/**
 * A named lock among the processes and threads of one machine.
 *
 * The system holds it for us and frees it when its holder dies, so nothing goes stale and no folder has to be
 * writable. On Linux it is the name of an abstract socket, on Windows that of a pipe, and on macOS and the BSDs a
 * `flock`. Lock files with a heartbeat, as in `proper-lockfile`, are taken from a holder that is merely paused, and two
 * waiters that both find one stale can both get it.
 */
import { constants, lstat, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createHash } from '../crypto';
import { systemCode } from '../files/system-error';

export interface Lock {
  /** Whether another call in this thread has asked for it. */
  isWantedHere(): boolean;
  /** Releases the lock. It never fails, and may be called again. */
  release(): Promise<void>;
}

export interface WaitOptions {
  signal?: AbortSignal;
  /** @internal Called now and then while another writer holds the target's lock. */
  onWait?: () => void;
}

type Release = () => Promise<unknown>;

const maxPauseMilliseconds = 50;
/** Node's versions differ in whether they pad an abstract socket's name, so ours fills the whole field. */
const socketNameLength = 108;
/** `O_EXLOCK`, which Node passes on but has no name for. */
const exclusiveLockFlag = 0x20;
/** libuv's `UV_FS_O_EXLOCK` and `UV_FS_O_TEMPORARY` on Windows: the file is not shared, and is deleted when it is closed. */
const unsharedTemporaryFlags = 0x10000000 | 0x40;

/** The locks of this thread, each with whether another call waits for it. */
const heldHere = new Map<string, boolean>();

/** Waits for as long as another holds the lock. */
export async function takeLock(key: string, { signal, onWait }: WaitOptions): Promise<Lock> {
  const name = `gzlens-${createHash('sha256').update(key).digest('hex').slice(0, 32)}`;
  for (let pause = 1; ; pause = Math.min(2 * pause, maxPauseMilliseconds)) {
    signal?.throwIfAborted();
    const isHeldHere = heldHere.has(name);
    heldHere.set(name, isHeldHere);
    const lock = isHeldHere ? undefined : await tryLock(name);
    if (lock) return lock;
    onWait?.();
    await sleep(pause * (0.5 + Math.random()));
  }
}

async function tryLock(name: string): Promise<Lock | undefined> {
  // A sandbox may forbid the lock. Writing then goes on, and still refuses a target that changes under it.
  const release = await claim(name).catch((): Release => () => Promise.resolve());
  if (!release) {
    heldHere.delete(name);
    return undefined;
  }
  let released: Promise<unknown> | undefined;
  return {
    isWantedHere: () => heldHere.get(name) === true,
    async release() {
      await (released ??= Promise.allSettled([release()]).then(() => heldHere.delete(name)));
    },
  };
}

/** Resolves to undefined when another holds the name. */
function claim(name: string): Promise<Release | undefined> {
  if (process.platform === 'win32') return claimOnWindows(name);
  if (process.platform === 'darwin' || process.platform.endsWith('bsd'))
    return claimFile(`/tmp/${name}.lock`);
  return claimAddress(`\0${name}`.padEnd(socketNameLength, '-'));
}

/** Claims a name by listening on it. Only the address matters, so whoever connects is dropped. */
async function claimAddress(path: string): Promise<Release | undefined> {
  const { createServer } = await import('node:net');
  const server = createServer((socket) => socket.destroy()).unref();
  return new Promise((resolve, reject) => {
    server.on('error', (error) => (systemCode(error) === 'EADDRINUSE' ? resolve(undefined) : reject(error)));
    // Without `exclusive`, the workers of a cluster would share the address.
    server.listen({ path, exclusive: true }, () => resolve(() => new Promise((done) => server.close(done))));
  });
}

/** Wine lets several processes make a pipe of one name, so a file that cannot be shared is held as well. */
async function claimOnWindows(name: string): Promise<Release | undefined> {
  const releasePipe = await claimAddress(`\\\\.\\pipe\\${name}`);
  if (!releasePipe) return undefined;
  try {
    const flags = constants.O_CREAT | constants.O_RDWR | unsharedTemporaryFlags;
    const handle = await open(join(tmpdir(), `${name}.lock`), flags);
    return () => handle.close().finally(releasePipe);
  } catch (error) {
    if (systemCode(error) !== 'EBUSY') return releasePipe;
    await releasePipe();
    return undefined;
  }
}

async function claimFile(path: string): Promise<Release | undefined> {
  const { O_CREAT, O_NOFOLLOW, O_NONBLOCK } = constants;
  const handle = await open(path, O_CREAT | O_NOFOLLOW | O_NONBLOCK | exclusiveLockFlag, 0o444).catch(
    (error: unknown) => {
      if (systemCode(error) !== 'EAGAIN') throw error;
    },
  );
  if (!handle) return undefined;
  // The holder before us removes the file, perhaps after we had opened it.
  const [ours, named] = await Promise.all([handle.stat(), lstat(path).catch(() => undefined)]);
  if (ours.ino === named?.ino) return () => rm(path).finally(() => handle.close());
  await handle.close();
  return undefined;
}
