import { type Memento, workspace } from 'vscode';
import type { Query } from '../../worker/protocol';
import { notify } from '../notify';
import { faultOf, queryIn } from '../search/query';
import { askForQuery } from '../search/query-box';
import type { SearchView } from '../search/view';
import { fileName, type Target, targetOf } from '../target';
import { formatCount } from '../text/quantities';
import { commandTargets, targetsInArguments } from './inputs';

const lastQueryKey = 'lastQuery';
const firstQuery: Query = { pattern: '', ignoreCase: true };

/** Search in Compressed Files…, for the files and folders in the arguments, else for the workspace. */
export async function search(view: SearchView, state: Memento, args: unknown[]): Promise<void> {
  const { scope, place } = await scopeOf(args);
  if (scope.length === 0) return;

  const given = args.map(queryIn).find((query) => query?.pattern);
  const query = given ?? (await askForQuery(place, queryIn(state.get(lastQueryKey)) ?? firstQuery));
  if (!query) return;
  const fault = faultOf(query);
  if (fault !== undefined) {
    notify('error', fault);
    return;
  }
  if (!given) void state.update(lastQueryKey, query);
  await view.start(scope, query);
}

async function scopeOf(args: unknown[]): Promise<{ scope: Target[]; place: string }> {
  const folders = workspace.workspaceFolders ?? [];
  if (targetsInArguments(args).length === 0 && folders.length > 0) {
    return { scope: folders.map(({ uri }) => targetOf(uri)), place: 'Workspace' };
  }
  const scope = await commandTargets(args, {
    title: 'Search in Compressed Files',
    openLabel: 'Search',
    canSelectFiles: false,
    canSelectFolders: true,
  });
  return { scope, place: scope.length === 1 ? fileName(scope[0].source) : formatCount(scope.length, 'item') };
}
