import { posix } from 'node:path';
import { type Tab, TabInputCustom, TabInputText, TabInputTextDiff, Uri, window, workspace } from 'vscode';
import type { ContentRef, FileRef } from '../worker/protocol';
import { decodeAddress, encodeEntryAddress, type Excerpt, pathOfSibling, scheme } from './documents/address';
import { hintsOf } from './hints';
import { diskFile, isSetUri } from './logs/set-uri';
import { hasOurSuffix, isContainerName } from './text/names';

export const editorViewType = 'gzlens.editor';
/** The same editor, for names such as `.docx` that it is offered for but does not claim. */
export const optionalViewType = 'gzlens.optionalEditor';

/** What a page, a document or a command is about: a compressed file, and perhaps one part of it. */
export interface Target {
  source: Uri;
  /** A path in the archive's tree. An empty one is its root. */
  entry?: string;
  /** How many times to open the content as a file: the content of the entry, if there is one. */
  layers: number;
  member?: number;
  /** In place of a member. */
  excerpt?: Excerpt;
  /** Whether `member` is a WARC record, of which only the decoded body is shown. */
  body?: boolean;
  /** Whether the content is JSON that is shown laid out on lines. */
  formatted?: boolean;
  /** Whether a source that is not compressed is read as its own content. */
  plain?: boolean;
}

/** The editor that is registered for a name. VS Code shows the bare id of one that is not. */
export function viewTypeFor({ path }: Uri): string {
  return isContainerName(path) && !hasOurSuffix(path) ? optionalViewType : editorViewType;
}

export function fileName(uri: Uri): string {
  return posix.basename(uri.path);
}

/** What to call the file or the entry. */
export function targetName({ source, entry }: Target): string {
  return entry ? posix.basename(entry) : fileName(source);
}

/**
 * The Explorer's URI of an entry. Several URIs can name one entry, and each would get a tab of its own, so this takes
 * the spelling of a tab that shows the entry or lies below it, else that of the archive's folder in the workspace.
 */
export function entryUri(source: Uri, entry: string): Uri {
  const folders = (workspace.workspaceFolders ?? []).map(({ uri }) => uri);
  const tabs = entry ? documentsInTabs() : [];
  for (const uri of [...tabs, ...folders].filter(isInFolder)) {
    const known = documentTarget(uri);
    if (known?.entry === undefined || known.source.toString() !== source.toString()) continue;
    if (folders.includes(uri) || `${known.entry}/`.startsWith(`${entry}/`))
      return uri.with({ path: pathOfSibling(uri.path, known.entry, entry), fragment: '' });
  }
  return Uri.from(encodeEntryAddress(source.toString(), source.path, entry));
}

/** Whether it is an entry's own bytes or a folder, and nothing that was made from them. */
export function isEntry(target: Target): target is Target & { entry: string } {
  return target.entry !== undefined && target.layers === 0 && !isDerived(target);
}

/** Whether its document is made from the content, and so must never be written back in place of it. */
export function isDerived({ excerpt, body, formatted }: Target): boolean {
  return excerpt !== undefined || body === true || formatted === true;
}

/** Whether a URI has the form that the Explorer uses. Only that can be written, and it never gives part of an entry. */
export function isInFolder(uri: Uri): boolean {
  return uri.scheme === scheme && new URLSearchParams(uri.query).has('depth');
}

export function fileRef(target: Target): FileRef {
  const { source, entry, layers, plain } = target;
  const hints = hintsOf(source);
  const file = diskFile(source);
  return {
    uri: source.toString(),
    name: targetName(target),
    // For any other scheme `fsPath` would name the working copy, or nothing.
    ...(file && { path: file.fsPath }),
    ...(isSetUri(source) && { rotated: true }),
    ...(layers > 0 && { layers }),
    ...(entry && { entry }),
    ...(hints && { hints }),
    // A name that promises compression is refused if the file has none.
    ...((plain ?? !isContainerName(source.path)) && { plain: true }),
  };
}

export function contentRef(target: Target): ContentRef {
  const { member, excerpt, body, formatted } = target;
  return { file: fileRef(target), formatted, ...(excerpt ? { excerpt } : { member, body }) };
}

/** What a `gzlens:` document shows. Undefined for every other URI. */
export function documentTarget(uri: Uri): Target | undefined {
  const address = uri.scheme === scheme ? decodeAddress(uri.query, uri.path) : undefined;
  return address && { ...address, source: Uri.parse(address.source) };
}

/** A `gzlens:` document stands for the file that it came from, and any other URI for itself. */
export function targetOf(uri: Uri): Target {
  return documentTarget(uri) ?? { source: uri, layers: 0 };
}

/** What a page that is opened on a URI starts at. An entry is opened in place, as the container that it is. */
export function pageTarget(uri: Uri): Target {
  const target = documentTarget(uri);
  if (!target || !isEntry(target)) return { source: uri, layers: 0 };
  return target.entry ? { ...target, layers: 1 } : { source: target.source, layers: 0 };
}

export function allTabs(): Tab[] {
  return window.tabGroups.all.flatMap((group) => group.tabs);
}

/** The file that a tab shows in our editor. A diff of two such files is not counted. */
export function pageSource({ input }: Tab): Uri | undefined {
  return input instanceof TabInputCustom && [editorViewType, optionalViewType].includes(input.viewType)
    ? input.uri
    : undefined;
}

/** The URI of every `gzlens:` document that has a tab. */
export function documentsInTabs(): Uri[] {
  return allTabs()
    .flatMap(({ input }) => {
      if (input instanceof TabInputTextDiff) return [input.original, input.modified];
      return input instanceof TabInputText || input instanceof TabInputCustom ? [input.uri] : [];
    })
    .filter((uri) => uri.scheme === scheme);
}
