/**
 * Tells whether a link stays inside the folder that is extracted into. Its text cannot tell, since `a/..` steps back
 * from wherever `a` leads. So the path is walked name by name as the system would walk it, and each name is looked up
 * on the disk, which also knows the links that were there before and which spellings are one name.
 */
import { partsOf } from '../../base/entry';
import type { Stage } from '../../platform/stage/stage';
import type { Named } from '../../platform/stage/staged-item';

/** Windows follows 63 links in one path, and the other systems fewer. */
const maxLinks = 64;

export interface Destination {
  /** The path of the destination below the target folder, with all links resolved. */
  names: string[];
  kind: 'file' | 'folder' | 'missing';
}

/** Whether a link can hold this text, and the text is relative on every system. */
export function isRelative(linkTarget: string): boolean {
  return linkTarget.length > 0 && linkTarget.length < 4096 && !/^([/\\]|[a-z]:)|\0/i.test(linkTarget);
}

/**
 * Returns where a path in the target folder leads once the stage is committed, or undefined if it may lead
 * outside. That includes `..` after a name that is not a folder, because a link could take that name later.
 */
export async function destinationOf(
  stage: Pick<Stage, 'root' | 'look'>,
  names: readonly string[],
): Promise<Destination | undefined> {
  const folders: Named[] = [stage.root];
  /** The rest of the path, from the first name that is not a folder. */
  const rest: string[] = [];
  /** The links that are being followed. Meeting one of them again means a loop, which leads nowhere. */
  const entered = new Set<string>();
  let kind: Destination['kind'] = 'folder';
  let linkCount = 0;

  async function step(name: string): Promise<boolean> {
    if (name === '..') return rest.length === 0 && folders.length > 1 && folders.pop() !== undefined;
    const found = rest.length > 0 ? 'missing' : await stage.look(folders[folders.length - 1], name);
    if (found === 'unknown') return false;
    if (found === 'missing' || found.kind === 'file' || entered.has(found.path)) {
      kind = found !== 'missing' && found.kind === 'file' ? 'file' : 'missing';
      rest.push(name);
    } else if (found.kind === 'folder') {
      folders.push(found);
    } else {
      const { path, linkTarget = '' } = found;
      if (++linkCount > maxLinks || !isRelative(linkTarget)) return false;
      entered.add(path);
      if (!(await walk(stepsOf(linkTarget)))) return false;
      entered.delete(path);
    }
    return true;
  }

  async function walk(steps: readonly string[]): Promise<boolean> {
    for (const name of steps) if (!(await step(name))) return false;
    return true;
  }

  if (!(await walk(names))) return undefined;
  return { names: [...folders.slice(1).map(({ name }) => name), ...rest], kind };
}

/** Splits a link's target. Windows also splits at backslashes, and cancels `a/..` without looking at `a`. */
function stepsOf(linkTarget: string): string[] {
  if (process.platform !== 'win32') return partsOf(linkTarget);
  const steps: string[] = [];
  for (const name of partsOf(linkTarget.replaceAll('\\', '/'))) {
    if (name === '..' && (steps.at(-1) ?? '..') !== '..') steps.pop();
    else steps.push(name);
  }
  return steps;
}
