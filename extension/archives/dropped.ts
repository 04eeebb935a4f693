import { mkdir, mkdtemp, rm, utimes, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { env, Uri } from 'vscode';
import type { FileRef } from '../../worker/protocol';
import type { Dropped, DroppedFile } from '../editor/messages';
import { documentTarget, fileName, fileRef } from '../target';

/** Runs `use` on what was dropped on the page. Files that came as bytes are in a temporary folder meanwhile. */
export async function withDropped<T>(dropped: Dropped, use: (inputs: FileRef[]) => Promise<T>): Promise<T> {
  if ('uris' in dropped) return use(dropped.uris.map((uri) => refOf(Uri.parse(uri))));
  const folder = await mkdtemp(join(tmpdir(), 'gzlens-drop-'));
  try {
    const inputs = new Map<string, FileRef>();
    for (const each of dropped.files) {
      await store(folder, each);
      inputs.set(each.path[0], fileRef({ source: Uri.file(join(folder, each.path[0])), layers: 0 }));
    }
    return await use([...inputs.values()]);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function store(folder: string, { path, file }: DroppedFile): Promise<void> {
  const unsafe = path.find((name) => /^\.{0,2}$|[/\\]/.test(name));
  if (unsafe !== undefined) throw new Error(`Nothing was added: "${unsafe}" cannot be a name in a zip.`);
  const target = join(folder, ...path);
  if (!file) return mkdir(target);
  await writeFile(target, file.bytes, { flag: 'wx' });
  await utimes(target, new Date(), new Date(file.modified));
}

/** A remote window calls this host's files `vscode-remote:`, and those of the user's own machine `file:`. */
function refOf(uri: Uri): FileRef {
  if (documentTarget(uri)) throw new Error(`${fileName(uri)} is inside another file. Extract it first.`);
  let source = uri;
  if (uri.scheme === 'vscode-remote') source = uri.with({ scheme: 'file', authority: '' });
  else if (uri.scheme === 'file' && env.remoteName) source = uri.with({ scheme: 'vscode-local' });
  return fileRef({ source, layers: 0 });
}
