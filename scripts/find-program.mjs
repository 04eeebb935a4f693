import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';

/**
 * The first of the candidates that can be run. A bare name is looked up on the PATH.
 * @param {...string} candidates Names or absolute paths.
 * @returns {string | undefined}
 */
export function findProgram(...candidates) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const suffixes = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  const onPath = (name) => folders.flatMap((folder) => suffixes.map((suffix) => join(folder, name + suffix)));
  return candidates.flatMap((name) => (isAbsolute(name) ? name : onPath(name))).find(isExecutable);
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
