import { posix } from 'node:path';
import { workspace } from 'vscode';
import type { EntryTest } from '../commands/inputs';
import { compileGlobs, type Globs, type PathTest } from './globs';

/**
 * What the settings, as they are now, keep out of a search. `workspace.findFiles` would not do: it knows nothing
 * of `search.exclude`, and finds nothing in most virtual workspaces.
 */
export function excludedBySettings(): EntryTest {
  const tests = new Map<number | undefined, PathTest>();
  return (uri, siblings) => {
    const folder = workspace.getWorkspaceFolder(uri);
    let test = tests.get(folder?.index);
    if (!test) {
      const settings = workspace.getConfiguration(undefined, folder);
      test = compileGlobs({
        ...settings.get<Globs>('files.exclude'),
        ...settings.get<Globs>('search.exclude'),
      });
      tests.set(folder?.index, test);
    }
    return test(folder ? posix.relative(folder.uri.path, uri.path) : uri.path, siblings);
  };
}
