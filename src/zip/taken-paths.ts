import { GzlensError } from '../errors';
import { excerpt } from '../text/display';

type Kind = 'file' | 'folder';

/** The paths that are in use in a zip, with the folders that they imply. */
export class TakenPaths {
  private readonly counts = { file: new Map<string, number>(), folder: new Map<string, number>() };

  has(path: string, kind: Kind): boolean {
    return this.counts[kind].has(path);
  }

  /** @param change 1 for an entry that is added, and -1 for one that is removed. */
  count(path: string, kind: Kind, change: 1 | -1): void {
    this.bump(path, kind, change);
    for (const folder of foldersOf(path)) this.bump(folder, 'folder', change);
  }

  checkFree(path: string): void {
    const kind = (['file', 'folder'] as const).find((each) => this.has(path, each));
    if (kind) throw clash(path, kind);
    this.checkFolders(path);
  }

  /** Refuses a path that leads through a file. */
  checkFolders(path: string): void {
    const file = foldersOf(path).find((folder) => this.has(folder, 'file'));
    if (file !== undefined) throw clash(file, 'file');
  }

  private bump(path: string, kind: Kind, change: number): void {
    const count = (this.counts[kind].get(path) ?? 0) + change;
    if (count > 0) this.counts[kind].set(path, count);
    else this.counts[kind].delete(path);
  }
}

export function clash(path: string, kind: Kind): GzlensError {
  return new GzlensError('exists', `The zip already has a ${kind} ${excerpt(path, 200)}`);
}

function foldersOf(path: string): string[] {
  const folders: string[] = [];
  for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1))
    folders.push(path.slice(0, end));
  return folders;
}
