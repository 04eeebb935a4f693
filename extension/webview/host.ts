/** The page's end of the messages in ../editor/messages. */
import type {
  HostEvent,
  HostReply,
  PageMessage,
  PageMethod,
  PageParams,
  PageProgress,
  PageResult,
} from '../editor/messages';

interface VsCodeApi {
  postMessage(message: PageMessage): void;
  getState(): unknown;
  setState(state: unknown): void;
}

declare function acquireVsCodeApi(): VsCodeApi;

export const vscode = acquireVsCodeApi();

const waiting = new Map<number, (reply: HostReply) => void>();
const listeners = new Set<(event: HostEvent) => void>();
let lastId = 0;

window.addEventListener('message', ({ data }: MessageEvent<HostReply | HostEvent>) => {
  if ('id' in data) waiting.get(data.id)?.(data);
  else for (const listener of listeners) listener(data);
});

/** Returns the function that stops listening. */
export function onHostEvent(listener: (event: HostEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export interface RequestOptions<M extends PageMethod> {
  signal?: AbortSignal;
  onProgress?: (progress: PageProgress<M>) => void;
}

/** Rejects with an error whose message is one plain sentence, or at once when aborted. */
export function request<M extends PageMethod>(
  method: M,
  params: PageParams<M>,
  { signal, onProgress }: RequestOptions<M> = {},
): Promise<PageResult<M>> {
  const id = ++lastId;
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw new Error('Cancelled.');
    const abort = (): void => {
      waiting.delete(id);
      vscode.postMessage({ type: 'cancel', id });
      reject(new Error('Cancelled.'));
    };
    signal?.addEventListener('abort', abort);
    waiting.set(id, (reply) => {
      if (reply.type === 'progress') return onProgress?.(reply.value as PageProgress<M>);
      waiting.delete(id);
      signal?.removeEventListener('abort', abort);
      if (reply.type === 'failure') reject(new Error(reply.message));
      else resolve(reply.value as PageResult<M>);
    });
    vscode.postMessage({ type: 'request', id, method, params } as PageMessage);
  });
}
