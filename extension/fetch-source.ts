import { FileSystemError, Uri, workspace } from 'vscode';
import { messageOf } from './notify';
import { fileName } from './target';
import { formatSize } from './text/quantities';
import { WorkerError } from './worker-client';

/** VS Code reads such a file whole. */
const sizeLimit = 512 * 1024 * 1024;

/** Reads, for the worker, a file that is not on a disk: an old version in Git, or one in a virtual workspace. */
export async function fetchSource(source: string): Promise<Uint8Array> {
  const uri = Uri.parse(source);
  try {
    refuseAboveLimit(uri, (await workspace.fs.stat(uri)).size);
    const bytes = await workspace.fs.readFile(uri);
    refuseAboveLimit(uri, bytes.length);
    // A view would take its whole backing buffer along to the worker.
    return bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
  } catch (error) {
    if (error instanceof WorkerError) throw error;
    if (error instanceof FileSystemError && error.code === 'FileNotFound') {
      throw new WorkerError('not-found', `${fileName(uri)} does not exist.`);
    }
    throw new WorkerError('failed', `${fileName(uri)} cannot be read: ${messageOf(error)}`);
  }
}

function refuseAboveLimit(uri: Uri, size: number): void {
  if (size <= sizeLimit) return;
  throw new WorkerError(
    'failed',
    `${fileName(uri)} is ${formatSize(size)}, over the ${formatSize(sizeLimit)} limit for a file that is not on a disk.`,
  );
}
