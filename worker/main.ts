import { parentPort } from 'node:worker_threads';
import {
  type CancellationToken,
  createMessageConnection,
  ErrorCodes,
  PortMessageReader,
  PortMessageWriter,
  ProgressType,
  ResponseError,
} from 'vscode-jsonrpc/node';
import { DamageError, GzlensError } from '../src/base/errors';
import { createHandlers } from './handlers';
import { OpenFiles } from './open-files';
import { type Envelope, type FailureKind, fetchMethod, type Method } from './protocol';
import type { Task } from './task';

const progressMilliseconds = 100;
const reportedKinds: FailureKind[] = ['not-found', 'too-large', 'exists', 'damaged', 'changed'];

if (!parentPort) throw new Error('This script runs only as a worker thread.');
// In desktop VS Code, Electron's `fs` shows a file named `*.asar` as a folder unless this is set. Each thread has a
// `process` object of its own, so the other extensions of the host keep their `fs` as it is.
Object.assign(process, { noAsar: true });
const connection = createMessageConnection(
  new PortMessageReader(parentPort),
  new PortMessageWriter(parentPort),
);
const files = new OpenFiles((uri) => connection.sendRequest(fetchMethod, uri));

for (const [method, handler] of Object.entries(createHandlers(files))) {
  const handle = handler as (params: unknown, task: Task<unknown>) => Promise<unknown>;
  connection.onRequest(
    method,
    async ({ params, options, progressToken }: Envelope<Method>, token: CancellationToken) => {
      Object.assign(files.options, options);
      const controller = new AbortController();
      const listener = token.onCancellationRequested(() => controller.abort());
      if (token.isCancellationRequested) controller.abort();
      try {
        return await handle(params, { signal: controller.signal, report: throttledReporter(progressToken) });
      } catch (error) {
        return toResponse(error);
      } finally {
        listener.dispose();
      }
    },
  );
}
connection.listen();

function throttledReporter(token: number | undefined): Task<unknown>['report'] {
  let lastTime = -Infinity;
  return (progress) => {
    if (token === undefined || performance.now() - lastTime < progressMilliseconds) return;
    lastTime = performance.now();
    void connection.sendProgress(new ProgressType(), token, progress());
  };
}

function toResponse(error: unknown): ResponseError<FailureKind> {
  if (error instanceof ResponseError) return error as ResponseError<FailureKind>;
  const { message } = error as Error;
  const kind = kindOf(error as Error);
  return new ResponseError(ErrorCodes.InternalError, /[.!?]$/.test(message) ? message : `${message}.`, kind);
}

function kindOf(error: Error): FailureKind {
  if (error.name === 'AbortError') return 'cancelled';
  if (error instanceof DamageError && ['needs-password', 'wrong-password'].includes(error.problem.kind))
    return 'password';
  return reportedKinds.find((kind) => error instanceof GzlensError && error.code === kind) ?? 'failed';
}
