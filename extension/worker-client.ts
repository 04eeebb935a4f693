import { basename } from 'node:path';
import { Worker } from 'node:worker_threads';
import {
  type CancellationToken,
  createMessageConnection,
  ErrorCodes,
  type MessageConnection,
  PortMessageReader,
  PortMessageWriter,
  ProgressType,
  ResponseError,
} from 'vscode-jsonrpc/node';
import {
  type Envelope,
  type FailureKind,
  fetchMethod,
  type Method,
  type Params,
  type ProgressOf,
  type ReaderOptions,
  type Result,
  temporaryName,
  type WriteRequests,
} from '../worker/protocol';

export type WriteMethod = keyof WriteRequests;
type ReadMethod = Exclude<Method, WriteMethod>;

/** A file that kills the worker each time must not restart it for ever. */
const readAttempts = 3;

/** A failed request. Its message is one plain sentence that may quote file names. */
export class WorkerError extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }
}

export interface RequestOptions<M extends Method> {
  token?: CancellationToken;
  onProgress?: (progress: ProgressOf<M>) => void;
}

export interface WorkerHost {
  /** The path of the bundled worker script. */
  script: string;
  /** Reads a file that is not on a disk. The message of a rejection is shown to the user. */
  fetch: (uri: string) => Promise<Uint8Array>;
  log: (line: string) => void;
  options: () => ReaderOptions;
}

interface Session {
  thread: Worker;
  connection: MessageConnection;
}

/** Owns the worker thread: starts it on first use, and again after it dies. */
export class WorkerClient {
  private session: Session | undefined;
  private lastProgressToken = 0;
  private disposed = false;

  constructor(private readonly host: WorkerHost) {}

  /** Sends a request that changes nothing, and sends it again if the worker dies first. */
  async request<M extends ReadMethod>(
    method: M,
    params: Params<M>,
    options: RequestOptions<M> = {},
  ): Promise<Result<M>> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.send(method, params, options);
      } catch (error) {
        if (!isCrash(error) || attempt === readAttempts) throw error;
      }
    }
  }

  /** Sends a request that writes `params.target`. It is never sent twice. */
  async write<M extends WriteMethod>(
    method: M,
    params: Omit<Params<M>, 'temporary'>,
    options: RequestOptions<M> = {},
  ): Promise<Result<M>> {
    const { target, appendPlan } = params as Params<WriteMethod>;
    const temporary = temporaryName();
    try {
      return await this.send(method, { ...params, temporary } as Params<M>, options);
    } catch (error) {
      if (!isCrash(error)) throw error;
      await this.request('cleanUp', { target, temporary, appendPlan, isFolder: method === 'extract' });
      throw new WorkerError('crashed', `The worker stopped while writing ${basename(target)}. Try again.`);
    }
  }

  /** Frees a file, without starting a worker for that. */
  async close(uri: string): Promise<void> {
    if (this.session) await this.request('close', { uri });
  }

  /** Kills the thread, just as a crash would. */
  async kill(): Promise<void> {
    await this.session?.thread.terminate();
  }

  dispose(): void {
    this.disposed = true;
    void this.kill();
  }

  private async send<M extends Method>(
    method: M,
    params: Params<M>,
    { token, onProgress }: RequestOptions<M>,
  ): Promise<Result<M>> {
    if (this.disposed || token?.isCancellationRequested) throw new WorkerError('cancelled', 'Cancelled.');
    const session = (this.session ??= this.start());
    const progressToken = ++this.lastProgressToken;
    const envelope: Envelope<M> = {
      params,
      options: this.host.options(),
      ...(onProgress && { progressToken }),
    };
    const listener =
      onProgress &&
      session.connection.onProgress(new ProgressType<ProgressOf<M>>(), progressToken, onProgress);
    try {
      return await session.connection.sendRequest(method, envelope, ...(token ? [token] : []));
    } catch (error) {
      if (error instanceof ResponseError && error.code !== ErrorCodes.PendingResponseRejected) {
        throw new WorkerError((error.data as FailureKind | undefined) ?? 'failed', error.message);
      }
      throw new WorkerError(
        'crashed',
        'The worker stopped unexpectedly. Its log is in the Gzip Lens output.',
      );
    } finally {
      listener?.dispose();
    }
  }

  private start(): Session {
    // Node 24 lets the young generation grow to 128 MiB in a long pass, which makes the pass no faster.
    const resourceLimits = { maxYoungGenerationSizeMb: 8 };
    const thread = new Worker(this.host.script, { name: 'gzlens', resourceLimits });
    const connection = createMessageConnection(new PortMessageReader(thread), new PortMessageWriter(thread));
    connection.onRequest(fetchMethod, async (uri: string) => {
      try {
        return await this.host.fetch(uri);
      } catch (error) {
        const kind: FailureKind = error instanceof WorkerError ? error.kind : 'failed';
        return new ResponseError(ErrorCodes.InternalError, (error as Error).message, kind);
      }
    });
    thread.on('error', (error) => this.host.log(`The worker failed: ${error.stack ?? error.message}`));

    // The connection does not notice an exit by itself; disposing it rejects the requests that wait.
    thread.on('exit', () => {
      this.session = undefined;
      connection.dispose();
    });
    connection.listen();
    return { thread, connection };
  }
}

function isCrash(error: unknown): boolean {
  return error instanceof WorkerError && error.kind === 'crashed';
}
