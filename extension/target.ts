import { posix } from 'node:path';
import { type Tab, TabInputCustom, TabInputText, TabInputTextDiff, Uri, window } from 'vscode';
import type { ContentRef, FileRef } from '../worker/protocol';
import { decodeAddress, type Excerpt, scheme } from './documents/address';

export const editorViewType = 'gzlens.editor';

/** What a page, a document or a command is about: a compressed file, and perhaps one part of it. */
export interface Target {
  source: Uri;
  /** How many outer gzip layers to remove first. */
  layers: number;
  member?: number;
  /** In place of a member. */
  excerpt?: Excerpt;
}

export function fileName(uri: Uri): string {
  return posix.basename(uri.path);
}

export function fileRef({ source, layers }: Target): FileRef {
  return {
    uri: source.toString(),
    name: fileName(source),
    // For any other scheme `fsPath` would name the working copy, or nothing.
    ...(source.scheme === 'file' && { path: source.fsPath }),
    ...(layers > 0 && { layers }),
  };
}

export function contentRef(target: Target): ContentRef {
  const { member, excerpt } = target;
  return { file: fileRef(target), ...(excerpt ? { excerpt } : { member }) };
}

/** What a `gzlens:` document shows. Undefined for every other URI. */
export function documentTarget(uri: Uri): Target | undefined {
  const address = uri.scheme === scheme ? decodeAddress(uri.query) : undefined;
  return address && { ...address, source: Uri.parse(address.source) };
}

/** A `gzlens:` document stands for the file that it came from, and any other URI for itself. */
export function targetOf(uri: Uri): Target {
  return documentTarget(uri) ?? { source: uri, layers: 0 };
}

export function allTabs(): Tab[] {
  return window.tabGroups.all.flatMap((group) => group.tabs);
}

/** The file that a tab shows in our editor. A diff of two such files is not counted. */
export function pageSource({ input }: Tab): Uri | undefined {
  return input instanceof TabInputCustom && input.viewType === editorViewType ? input.uri : undefined;
}

/** The URI of every `gzlens:` document that has a tab. */
export function documentsInTabs(): Uri[] {
  return allTabs()
    .flatMap(({ input }) => {
      if (input instanceof TabInputTextDiff) return [input.original, input.modified];
      return input instanceof TabInputText ? [input.uri] : [];
    })
    .filter((uri) => uri.scheme === scheme);
}
