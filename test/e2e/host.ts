// What the extension host holds. Its open files are known on Linux only.
import { readdirSync, readlinkSync } from 'node:fs';
import { member } from '../fixtures/gzip';
import { zip } from '../fixtures/zip';
import type { Workbench } from './harness';
import { logLines, members } from './viewer';

export async function hostFolder(bench: Workbench): Promise<string> {
  return `/proc/${await bench.call(() => process.pid)}`;
}

/** The files of the workspace that it and its threads have open. */
export async function openFiles(bench: Workbench): Promise<string[]> {
  const folder = `${await hostFolder(bench)}/fd`;
  return readdirSync(folder)
    .map((name) => readlinkSync(`${folder}/${name}`))
    .filter((path) => path.startsWith(`${bench.folder}/`));
}

/** Opens new files in tabs of their own: in turn a document, a page of members and a zip. */
export async function openMany(bench: Workbench, count: number, prefix = ''): Promise<void> {
  const lines = logLines(1, 20_000);
  const kinds = [
    ['gz', member(lines)],
    ['gz', members(lines, lines)],
    ['zip', zip({ a: lines })],
  ] as const;
  for (let index = 0; index < count; index++) {
    const [suffix, bytes] = kinds[index % kinds.length];
    const path = await bench.write(`${prefix}${index}.${suffix}`, bytes);
    await bench.call(
      (vscode, path) =>
        vscode.commands.executeCommand('vscode.open', vscode.Uri.file(path), { preview: false }),
      path,
    );
    const shown =
      index % kinds.length === 0 ? bench.documentLines('gzlens:') : bench.editorPage().locator('.health');
    await shown.first().waitFor();
  }
}

/** Bytes of heaps and buffers in it and its threads, after each has collected its garbage. */
export function liveBytes(bench: Workbench): Promise<number[]> {
  return bench.call(async () => {
    const session = new (process.getBuiltinModule('node:inspector/promises').Session)();
    const expression = '(({ heapUsed, external }) => heapUsed + external)(process.memoryUsage())';
    const threads: string[] = [];
    const inThread = (sessionId: string) => (method: string, params?: object) =>
      new Promise((resolve) => {
        session.once('NodeWorker.receivedMessageFromWorker', ({ params }) =>
          resolve(JSON.parse(params.message).result),
        );
        const message = JSON.stringify({ id: 1, method, params });
        void session.post('NodeWorker.sendMessageToWorker', { sessionId, message });
      });
    session.connect();
    session.on('NodeWorker.attachedToWorker', ({ params }) => threads.push(params.sessionId));
    await session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
    const sizes: number[] = [];
    for (const post of [session.post.bind(session), ...threads.map(inThread)]) {
      await post('HeapProfiler.collectGarbage');
      const { result } = (await post('Runtime.evaluate', { expression })) as { result: { value: number } };
      sizes.push(result.value);
    }
    session.disconnect();
    return sizes;
  });
}
