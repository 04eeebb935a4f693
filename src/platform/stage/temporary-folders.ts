import { appendFile, mkdir, readFile, realpath, rm } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import { systemCode } from '../files/system-error';

/**
 * The temporary folders of one write, all with one name. Each folder that the target has already gets its own. A move
 * then never crosses file systems, and a file is made under the rules of the folder that it ends up in: letter case,
 * group and default permissions.
 */
export class TemporaryFolders {
  private readonly parents = new Set<string>();
  /** A file in the root's temporary folder, which lists the other parents for whoever cleans up after a crash. */
  private readonly listPath: string;

  constructor(
    private readonly root: string,
    readonly name: string,
  ) {
    this.listPath = join(root, name, name);
  }

  /** Makes the temporary folder in `parent`. The first call must be for the root, which holds the list. */
  async makeIn(parent: string): Promise<void> {
    if (this.parents.has(parent)) return;
    const isRoot = parent === this.root;
    if (!isRoot) await appendFile(this.listPath, `${relative(this.root, parent)}\0`);
    await mkdir(join(parent, this.name), { mode: 0o700 }).catch((error: unknown) => {
      // Where case does not count, one folder is reached under several names.
      if (isRoot || systemCode(error) !== 'EEXIST') throw error;
    });
    this.parents.add(parent);
  }

  /**
   * Whether a path is one of these folders under its Windows short name, such as `GZLENS~1.TMP`, which an
   * archive could guess.
   */
  async isAt(path: string): Promise<boolean> {
    return basename(path).includes('~') && basename(await realpath(path).catch(() => path)) === this.name;
  }

  async remove(): Promise<void> {
    for (const parent of [...this.parents].reverse()) await this.removeIn(parent).catch(() => undefined);
    this.parents.clear();
  }

  /** Removes the temporary folders that another thread made, by the list that it left. */
  async removeListed(): Promise<void> {
    const list = await readFile(this.listPath, 'utf8').catch(() => '');
    for (const path of [...list.split('\0').slice(0, -1), '.']) await this.removeIn(join(this.root, path));
  }

  private removeIn(parent: string): Promise<void> {
    return rm(join(parent, this.name), { recursive: true, force: true });
  }
}
