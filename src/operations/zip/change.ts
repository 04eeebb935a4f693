/** Applies one change from the editor to a zip, as a transaction of its own. */
import { visible } from '../../base/display';
import { noSuchEntry } from '../../base/entry';
import { misuse } from '../../base/errors';
import type { TaskOptions } from '../../base/options';
import { ZipArchive } from '../../formats/zip/read/archive';
import { addInputs } from '../../formats/zip/write/add-inputs';
import type { Draft, EntryChoice } from '../../formats/zip/write/draft';
import { clash } from '../../formats/zip/write/taken-paths';
import { changedZip, Transaction } from '../../formats/zip/write/transaction';
import type { Container } from '../../open/container';
import { partsRefusal } from '../../open/parts/open-whole';
import { type EntryTree, storedPathOf, type TreeNode } from '../../open/tree';
import { treeOf } from '../../open/tree-paths';
import { archiveIn } from '../../open/walk';
import { FileSource } from '../../platform/files/file-source';
import { type Input, openInput } from '../../platform/files/input';
import type { OutputOptions } from '../../platform/output/output';
import { withTargetLock } from '../../platform/output/target-lock';

/** A change to a zip. Its paths are those of the entry tree, not the stored ones. */
export type Change<Ref> =
  | { kind: 'write'; entry: string; content: Uint8Array; create: boolean; overwrite: boolean }
  | { kind: 'add'; folder: string; inputs: Ref[]; replace: boolean }
  | { kind: 'replace'; entry: string; input: Ref }
  | { kind: 'rename'; entry: string; to: string; replace: boolean }
  | { kind: 'remove' | 'mkdir'; entry: string };

interface ChangeRequest<Ref> {
  /** The zip's path, and what to call it in messages. */
  target: string;
  name: string;
  change: Change<Ref>;
  /** If set, the change is refused unless the zip has this version. */
  expected?: string;
  /** Opens the zip. It is called with the lock held, so that the change builds on those of other writers. */
  open: () => Promise<Container>;
  inputOf: (ref: Ref) => Promise<Input>;
}

export interface Changed {
  /** The paths of inputs that were left out. */
  skipped: string[];
  /** The zip's versions before and after the change. */
  before: string;
  after: string;
}

export function changeZip<Ref extends { name: string }>(
  request: ChangeRequest<Ref>,
  task: TaskOptions & OutputOptions,
): Promise<Changed> {
  const { target, name, change, expected, open, inputOf } = request;
  return withTargetLock(target, task, async () => {
    const root = await open();
    const { onDisk, source, stream } = root.file;
    if (source.fileParts) throw partsRefusal(name);
    const tree = treeOf((await archiveIn(root, task)).archive);
    const { directory } = stream;
    if (!onDisk || !(directory instanceof ZipArchive))
      throw misuse(`${visible(name)} cannot be changed: only a zip on a disk can`);
    if (expected !== undefined && expected !== onDisk.version) throw changedZip(name);

    const options = { ...stream.options, ...task, isLocked: true };
    const zip = await Transaction.of(onDisk, directory, options);
    const skipped = await apply(change, zip, tree, inputOf);
    // A new file in an encrypted zip is encrypted too, which takes the password.
    if ([...zip.draft.items].some(({ content, old }) => content && !old))
      await directory.checkPassword(options);
    await zip.commit();
    return { skipped, before: onDisk.version, after: (await FileSource.open(onDisk.path)).version };
  });
}

/** Applies the change to the draft, and returns the paths of inputs that were left out. */
async function apply<Ref extends { name: string }>(
  change: Change<Ref>,
  zip: Transaction,
  tree: EntryTree,
  inputOf: (ref: Ref) => Promise<Input>,
): Promise<string[]> {
  const { draft } = zip;
  switch (change.kind) {
    case 'add': {
      const inputs = change.inputs.map(async (ref) => ({
        input: await inputOf(ref),
        name: stored(tree, `${change.folder}/${ref.name}`),
      }));
      return (
        await addInputs(draft, await Promise.all(inputs), { replace: change.replace, target: zip.file })
      ).skipped;
    }
    case 'write':
      await write(draft, tree, change);
      break;
    case 'replace':
      draft.replace(existing(tree, change.entry), await openInput(await inputOf(change.input)), {});
      break;
    case 'rename':
      draft.rename(existing(tree, change.entry), stored(tree, change.to), change.replace);
      break;
    case 'remove':
      draft.remove(existing(tree, change.entry));
      break;
    case 'mkdir':
      draft.mkdir(stored(tree, change.entry), {});
  }
  return [];
}

async function write(
  draft: Draft,
  tree: EntryTree,
  { entry, content, create, overwrite }: Change<never> & { kind: 'write' },
): Promise<void> {
  const isThere = walk(tree, entry).rest.length === 0;
  if (isThere ? !overwrite : !create) throw isThere ? clash(entry, 'file') : noSuchEntry(entry);
  const input = await openInput(content);
  if (isThere) draft.replace(existing(tree, entry), input, {});
  else draft.add(stored(tree, entry), 'file', input, {});
}

function walk(tree: EntryTree, path: string): { node: TreeNode; rest: string[] } {
  const found = tree.walk(path.split('/').filter(Boolean));
  if (found.rest.length > 0 && !found.node.folder)
    throw misuse(`${visible(found.node.name)} is a file, and what is inside it cannot be changed`);
  return found;
}

function existing(tree: EntryTree, path: string): EntryChoice {
  const { node, rest } = walk(tree, path);
  if (rest.length > 0) throw noSuchEntry(path);
  return node.entry ?? storedPathOf(node);
}

/** Converts a path of the tree to the path that the zip stores, whether or not the entry exists yet. */
function stored(tree: EntryTree, path: string): string {
  const { node, rest } = walk(tree, path);
  return [storedPathOf(node), ...rest].join('/');
}
