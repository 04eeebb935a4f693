/** A command takes its input from its arguments, else from the active tab, else asks. Given an empty list, it asks. */
import {
  FileType,
  type OpenDialogOptions,
  TabInputCustom,
  TabInputText,
  Uri,
  window,
  workspace,
} from 'vscode';
import { scheme } from '../documents/address';
import { fileName, pageSource, type Target, targetName, targetOf } from '../target';
import { hasOurSuffix, isContainerName } from '../text/names';
import { compareNaturally } from '../text/natural-order';

/** The Explorer passes the clicked file and then its whole selection; a title bar passes its file. */
export function targetsInArguments(args: unknown[]): Target[] {
  const uris = (Array.isArray(args[1]) && args[1].length > 0 ? args[1] : args.flat()) as unknown[];
  const { member, layers, entry } = (args[1] ?? {}) as Partial<Target>;
  return uris
    .filter((uri) => uri instanceof Uri)
    .map((uri) => ({
      ...targetOf(uri),
      ...(typeof member === 'number' && { member }),
      ...(typeof layers === 'number' && { layers }),
      ...(typeof entry === 'string' && { entry }),
    }));
}

/** With `anyName`, a tab counts even when nothing suggests that its file is compressed. */
export function targetsInActiveTab(anyName = false): Target[] {
  const tab = window.tabGroups.activeTabGroup.activeTab;
  if (!(tab?.input instanceof TabInputText || tab?.input instanceof TabInputCustom)) return [];
  const { uri } = tab.input;
  const isOurs = uri.scheme === scheme || pageSource(tab) !== undefined || hasOurSuffix(uri.path);
  return isOurs || (anyName && uri.scheme !== 'untitled') ? [targetOf(uri)] : [];
}

export async function askForTargets(dialog: OpenDialogOptions): Promise<Target[]> {
  return ((await window.showOpenDialog({ canSelectMany: true, ...dialog })) ?? []).map(targetOf);
}

export async function commandTargets(
  args: unknown[],
  dialog: OpenDialogOptions,
  anyName = false,
): Promise<Target[]> {
  const given = targetsInArguments(args);
  const known = given.length > 0 || Array.isArray(args[0]) ? given : targetsInActiveTab(anyName);
  return known.length > 0 ? known : askForTargets(dialog);
}

/** For a command about a compressed file. An entry stands for itself if it is named like one, else for its archive. */
export async function fileTargets(args: unknown[], dialog: OpenDialogOptions): Promise<Target[]> {
  return (await commandTargets(args, dialog)).map((target) => {
    if (!target.entry && target.layers === 0) return { ...target, entry: undefined };
    if (target.layers > 0) return target;
    return isContainerName(target.entry ?? '')
      ? { ...target, layers: 1 }
      : { source: target.source, layers: 0 };
  });
}

/** For a command that would otherwise take the whole archive in place of an entry. */
export function withoutEntries(targets: Target[]): Target[] {
  const inside = targets.find(({ entry }) => entry);
  if (inside)
    throw new Error(`${targetName(inside)} is inside ${fileName(inside.source)}. Extract it first.`);
  return targets;
}

/** Judges a file or folder. `siblings` are the names beside it. */
export type EntryTest = (uri: Uri, siblings: ReadonlySet<string>) => boolean;

/**
 * Replaces each folder with the compressed files below it. The result is in natural order, with each file once.
 * `isExcluded` is not asked about the targets themselves.
 * @param takesPlain Is asked for each file whose name has no suffix of ours.
 */
export async function expandFolders(
  targets: Target[],
  isCancelled = (): boolean => false,
  isExcluded: EntryTest = () => false,
  takesPlain: (name: string) => boolean = () => false,
): Promise<Target[]> {
  const found = new Map<string, Target>();
  const add = (target: Target): void =>
    void found.set(`${target.source.toString()} ${target.entry ?? ''}`, target);

  // Links to folders are not followed, as they can form a loop.
  const walk = async (folder: Uri): Promise<void> => {
    const entries = await workspace.fs.readDirectory(folder);
    const names = new Set(entries.map(([name]) => name));
    for (const [name, type] of entries) {
      if (isCancelled()) return;
      const isFolder = type === FileType.Directory;
      if (!isFolder && !(type & FileType.File)) continue;
      const uri = Uri.joinPath(folder, name);
      if (isExcluded(uri, names) || !(isFolder || hasOurSuffix(name) || takesPlain(name))) continue;
      if (isFolder) await walk(uri).then(undefined, () => add(targetOf(uri)));
      else add(targetOf(uri));
    }
  };

  // What cannot be read stays in the list, so that the command reports it by name.
  for (const target of targets) {
    const stat = await workspace.fs.stat(target.source).then(undefined, () => undefined);
    if (stat && stat.type & FileType.Directory) await walk(target.source);
    else add(target);
  }
  return [...found.values()].sort((a, b) => compareNaturally(a.source.path, b.source.path));
}
