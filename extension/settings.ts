import { env, workspace } from 'vscode';
import type { ReaderOptions } from '../worker/protocol';

const mebibyte = 1024 * 1024;

/** On a remote host a document crosses the network twice: to the window, and back to the extensions. */
const remoteDocumentLimit = 16;

export function openMode(): 'auto' | 'overview' | 'text' {
  return workspace.getConfiguration('gzlens').get('open', 'auto');
}

export function hoverMode(): 'compact' | 'everywhere' | 'firstLine' | 'off' {
  return workspace.getConfiguration('gzlens').get('hover', 'compact');
}

export function editsByDefault(): boolean {
  return workspace.getConfiguration('gzlens').get('editByDefault') === true;
}

/** The most bytes that one text document may hold. */
export function documentLimit(): number {
  const setting = workspace.getConfiguration('gzlens').inspect<unknown>('documentLimit');
  const chosen = setting?.workspaceValue ?? setting?.globalValue;
  if (typeof chosen === 'number' && chosen > 0) return Math.floor(chosen * mebibyte);
  return (env.remoteName ? remoteDocumentLimit : Number(setting?.defaultValue)) * mebibyte;
}

export function readerOptions(): ReaderOptions {
  const settings = workspace.getConfiguration('gzlens');
  const threads = settings.get<number>('threads', 0);
  return {
    engine: settings.get('engine') === 'pako' ? 'pako' : 'wasm',
    threads: Number.isSafeInteger(threads) && threads > 0 ? threads : undefined,
    cache: settings.get('cache') !== false,
    timeFormats: timeFormats(),
  };
}

export function timeFormats(): string[] {
  const given = [workspace.getConfiguration('gzlens').get<unknown>('timeFormats')].flat();
  return given.filter((pattern): pattern is string => typeof pattern === 'string' && pattern !== '');
}
