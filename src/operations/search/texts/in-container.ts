/** Finds the texts in a compressed file or an archive that can be read at any offset, and in all inside it. */
import { type EntryFacts, inEntry, relativePath } from '../../../base/entry';
import type { Problem } from '../../../base/problem';
import type { MemberFile } from '../../../core/read/member-file';
import { isContainerFormat } from '../../../formats/lookup';
import { type ArchiveEntry, type Container, contentOf, identifyEntry } from '../../../open/container';
import { EntryTree, treeNamesOf, type TreeNode } from '../../../open/tree';
import { pathThrough } from '../../../open/walk';
import { minParallelSize } from '../../../platform/pool';
import { pausing } from '../../../platform/timers';
import { textOfSmall } from './in-memory';
import { checkName, isSearchable, reportOrThrow } from './refusals';
import { textOfFile } from './text-of';
import type { OnProblem, Options, Origin, Texts } from './types';
import { watchForArchive } from './watch';

export async function* textsIn(container: Container, origin: Origin, options: Options): Texts {
  const { file } = container;
  const onProblem = (problem: Problem): void => options.onProblem(inEntry(origin.entry, problem));
  const content = await container.contentIdentity();
  const archive = await container.archive();
  if (archive) {
    const treePathOf = treePaths(archive.entries);
    const pause = pausing();
    let count = 0;
    for await (const found of container.entries(options)) {
      const index = count++;
      if (found.entry.type !== 'file') continue;
      const treePath = (): string => pathThrough(origin.treePath?.(), treePathOf(index));
      const inside = { entry: pathThrough(origin.entry, relativePath(found.entry)), treePath, layers: 0 };
      const content = await archive.smallContent?.(found.entry);
      const small = content && {
        content,
        name: found.entry.path,
        reopen: (): MemberFile => contentOf(found),
      };
      const text =
        small &&
        (await textOfSmall(small, options, (problem) => options.onProblem(inEntry(inside.entry, problem))));
      if (text) yield Object.assign(text, inside);
      else yield* textsOfEntry(found, inside, options, onProblem);
      await pause();
    }
    (await container.listingProblems()).forEach(onProblem);
  } else if (isContainerFormat(content.format)) {
    const inner = await container.inner(options).catch(reportOrThrow(onProblem));
    if (inner) yield* textsIn(inner, { ...origin, layers: origin.layers + 1 }, options);
    file.scan.report.problems.forEach(onProblem);
  } else if (isSearchable(content, onProblem)) {
    const text = await textOfFile(file, { ...options, onProblem });
    yield { ...origin, ...text, chunks: watchForArchive(text.chunks, onProblem) };
  }
}

/** Returns a function that gives the path in the tree of the entry with an index. Indexes must not go back. */
function treePaths(entries: readonly EntryFacts[]): (index: number) => string {
  const tree = new EntryTree();
  let [node, count]: [TreeNode, number] = [tree.root, 0];
  return (index) => {
    while (count <= index) node = tree.add(entries[count++]);
    return treeNamesOf(node).join('/');
  };
}

async function* textsOfEntry(
  found: ArchiveEntry,
  origin: Origin,
  options: Options,
  onOuterProblem: OnProblem,
): Texts {
  const { container, archive, entry } = found;
  // A sequential archive's problems are skipped here, since `textsIn` reports them after the last entry.
  const onProblem = archive.isSequential ? () => undefined : onOuterProblem;
  const onOwnProblem = (problem: Problem): void => options.onProblem(inEntry(origin.entry, problem));
  const inside = { ...options, onProgress: undefined };
  const content = contentOf(found);
  const identity = await identifyEntry(entry, content).catch(reportOrThrow(onProblem));
  if (!identity) return;
  if (isContainerFormat(identity.format)) {
    const inner = await container.openEntry(found, content, identity).catch(reportOrThrow(onOwnProblem));
    if (inner) yield* textsIn(inner, { ...origin, layers: 1 }, inside);
  } else if (isSearchable(identity, onOwnProblem)) {
    checkName(entry.path, identity, onOwnProblem);
    const text = await textOfFile(content, { ...inside, onProblem });
    const kind = entry.size < minParallelSize ? 'small' : 'large';
    yield {
      ...origin,
      ...text,
      kind,
      chunks: watchForArchive(text.chunks, onOwnProblem),
      onProblem: onOwnProblem,
    };
  }
}
