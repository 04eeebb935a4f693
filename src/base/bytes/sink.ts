const bufferSize = 512 * 1024;

/** Writes bytes, and resolves once the caller may reuse their memory. */
export type Write = (bytes: Uint8Array) => Promise<void>;

/** Where output goes. It ends with a `commit` that succeeds, or with `discard`. Await each call. */
export interface Sink {
  write: Write;
  /** Changes bytes that have been written. Only a new file can do that. */
  overwrite?: (offset: number, bytes: Uint8Array) => Promise<void>;
  /** Makes all that was written readable at the target, where it stays even if the rest is discarded. */
  publish(): Promise<void>;
  commit(): Promise<void>;
  /** Takes back what was not published. It never fails. */
  discard(): Promise<void>;
}

/** Makes a sink for a target that cannot take a write back, such as a pipe. */
export function directSink(write: Write, release: () => Promise<void> | void): Sink {
  const commit = async (): Promise<void> => release();
  return { write, publish: () => Promise.resolve(), commit, discard: () => commit().catch(() => undefined) };
}

/** Gathers small writes, and lets the caller go on while the last buffer is being written. */
export function buffered(sink: Sink): Sink {
  const buffers = [Buffer.allocUnsafeSlow(bufferSize), Buffer.allocUnsafeSlow(bufferSize)];
  const { overwrite } = sink;
  let filled = 0;
  let writing = Promise.resolve();

  const send = async (): Promise<void> => {
    await writing;
    writing = sink.write(buffers[0].subarray(0, filled));
    // The next call awaits this promise and throws its error, so the rejection is not left unhandled.
    writing.catch(() => undefined);
    buffers.reverse();
    filled = 0;
  };
  const drain = async (): Promise<void> => {
    if (filled > 0) await send();
    await writing;
  };
  return {
    async write(bytes) {
      for (let done = 0; done < bytes.length;) {
        const part = bytes.subarray(done, done + bufferSize - filled);
        buffers[0].set(part, filled);
        filled += part.length;
        done += part.length;
        if (filled === bufferSize) await send();
      }
    },
    overwrite: overwrite && ((offset, bytes) => drain().then(() => overwrite(offset, bytes))),
    publish: () => drain().then(() => sink.publish()),
    commit: () => drain().then(() => sink.commit()),
    discard: () => writing.catch(() => undefined).then(() => sink.discard()),
  };
}
