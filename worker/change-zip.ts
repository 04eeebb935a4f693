/** One change from the editor, as a transaction of its own. */
import { visible } from '../src/base/display';
import { noSuchEntry } from '../src/base/entry';
import { misuse } from '../src/base/errors';
import type { TaskOptions } from '../src/base/options';
import { ZipArchive } from '../src/formats/zip/read/archive';
import { addInputs, describeSkipped } from '../src/formats/zip/write/add-inputs';
import type { Draft, EntryChoice } from '../src/formats/zip/write/draft';
import { clash } from '../src/formats/zip/write/taken-paths';
import { changedZip, Transaction } from '../src/formats/zip/write/transaction';
import { type EntryTree, storedPathOf, type TreeNode } from '../src/open/tree';
import { FileSource } from '../src/platform/files/file-source';
import { type Input, openInput } from '../src/platform/files/input';
import type { OutputOptions } from '../src/platform/output/output';
import { withTargetLock } from '../src/platform/output/target-lock';
import type { OpenFiles } from './open-files';
import type { FileRef, Params, Result, ZipChange } from './protocol';

type ChangeOptions = TaskOptions & OutputOptions & { signal: AbortSignal };

/** The zip is read only once it is our turn, so that the change builds on those of other writers. */
export function changeZip(
  files: OpenFiles,
  params: Params<'changeZip'>,
  task: ChangeOptions,
): Promise<Result<'changeZip'>> {
  return withTargetLock(params.target, task, () => changeLockedZip(files, params, task));
}

async function changeLockedZip(
  files: OpenFiles,
  { file: ref, change, expected }: Params<'changeZip'>,
  task: ChangeOptions,
): Promise<Result<'changeZip'>> {
  const contents = await files.contents(ref);
  const { onDisk, stream } = contents.root.file;
  const archive = stream.directory;
  const { tree } = await contents.listing(contents.root, task.signal);
  if (!onDisk || !(archive instanceof ZipArchive))
    throw misuse(`${visible(ref.name)} cannot be changed: only a zip on a disk can`);
  if (expected !== undefined && expected !== onDisk.version) throw changedZip(ref.name);
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(message);
  const options = { ...stream.options, ...task, isLocked: true, onWarning };
  const zip = await Transaction.of(onDisk, archive, options);
  const inputOf = (input: FileRef): Promise<Input> => files.readOnce(input, task.signal);
  const skipped = await apply(change, zip, tree, inputOf);
  // A new file in an encrypted zip is encrypted too, which takes the password.
  if ([...zip.draft.items].some(({ content, old }) => content && !old)) await archive.checkPassword(options);
  await zip.commit();
  return {
    summary: '',
    warnings: [...skipped.map(describeSkipped), ...warnings],
    before: onDisk.version,
    after: (await FileSource.open(onDisk.path)).version,
  };
}

/** Returns the paths of inputs that were left out. */
async function apply(
  change: ZipChange,
  zip: Transaction,
  tree: EntryTree,
  inputOf: (ref: FileRef) => Promise<Input>,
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
  { entry, content, create, overwrite }: ZipChange & { kind: 'write' },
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

/** What a path of the tree is called in the zip, whether or not it is there yet. */
function stored(tree: EntryTree, path: string): string {
  const { node, rest } = walk(tree, path);
  return [storedPathOf(node), ...rest].join('/');
}
