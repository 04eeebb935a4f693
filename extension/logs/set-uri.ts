/**
 * The URI of a rotated log as a whole, which has a tab and documents of its own. It is that of the log's file with
 * another scheme and a word added, such as `gzlens-rotated:/var/log/app.log (rotated)`. The file need not exist.
 */
import type { Uri } from 'vscode';

const setScheme = 'gzlens-rotated';
const label = ' (rotated)';

export function setUri(file: Uri): Uri {
  return file.with({ scheme: setScheme, path: file.path + label });
}

export function isSetUri({ scheme }: Uri): boolean {
  return scheme === setScheme;
}

/** The file on a disk that a URI stands for, if there is one. */
export function diskFile(uri: Uri): Uri | undefined {
  if (!isSetUri(uri)) return uri.scheme === 'file' ? uri : undefined;
  return uri.with({
    scheme: 'file',
    path: uri.path.endsWith(label) ? uri.path.slice(0, -label.length) : uri.path,
  });
}
