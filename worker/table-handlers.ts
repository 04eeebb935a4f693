/** Handles the requests about tables. */
import { columnStats, countRows, tableFacts } from '../src/operations/view/table-facts';
import { tableRows } from '../src/operations/view/table-rows';
import { recordAt, textOfCells } from '../src/operations/view/table-text';
import type { OpenFiles } from './open-files';
import type { TableRequests } from './table-protocol';
import type { Handlers } from './task';

export function createTableHandlers(files: OpenFiles): Handlers<keyof TableRequests> {
  const view = files.view.bind(files);
  return {
    tableFacts: async (params, { signal }) => tableFacts(await view(params, signal), params, signal),
    tableRows: async (params, { signal }) => tableRows(await view(params, signal), params, signal),
    countRows: async (params, { signal, report }) =>
      countRows(await view(params, signal), params.dialect, signal, report),
    columnStats: async (params, { signal, report }) =>
      columnStats(await view(params, signal), params, signal, report),
    cells: async (params, { signal }) => textOfCells(await view(params, signal), params, signal),
    record: async (params, { signal }) => recordAt(await view(params, signal), params, signal),
  };
}
