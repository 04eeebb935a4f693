import assert from 'node:assert/strict';
import { member } from '../fixtures/gzip';
import { notified } from './actions';
import { workbench } from './harness';

const limit = 512 * 2 ** 20;

/** Serves one file under a scheme of its own, padded with zeros to `size`, and verifies it. */
function verifyVirtual(scheme: string, size: number): Promise<void> {
  return workbench().call(
    (vscode, scheme, start, size) => {
      const refuse = () => {
        throw vscode.FileSystemError.NoPermissions();
      };
      vscode.workspace.registerFileSystemProvider(scheme, {
        onDidChangeFile: new vscode.EventEmitter<never>().event,
        watch: () => new vscode.Disposable(() => undefined),
        stat: () => ({ type: vscode.FileType.File, ctime: 0, mtime: 0, size }),
        readFile: () => Buffer.concat([Buffer.from(start)], size),
        readDirectory: refuse,
        createDirectory: refuse,
        writeFile: refuse,
        delete: refuse,
        rename: refuse,
      });
      void vscode.commands.executeCommand('gzlens.verify', vscode.Uri.parse(`${scheme}:/${scheme}.gz`));
    },
    scheme,
    [...member('fine')],
    size,
  );
}

describe('A file that is not on a disk', () => {
  it('is read up to its limit', async () => {
    await verifyVirtual('within', limit);
    assert.equal(await notified('intact'), '/within.gz is intact: 1 member, 4 B, all checksums match.');
  });

  it('is refused past it, with the limit named', async () => {
    await verifyVirtual('beyond', limit + 1);
    assert.match(await notified('beyond.gz'), /over the 512 MiB limit for a file that is not on a disk/);
  });
});
