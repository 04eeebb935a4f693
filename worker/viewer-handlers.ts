/** Handles the viewer's requests. */
import { searchFile } from '../src/operations/search/file-matches';
import { chooseDocument } from '../src/operations/view/document-choice';
import { textOfRows } from '../src/operations/view/excerpt';
import { filteredPage, nearestKeptRow } from '../src/operations/view/filtering';
import { findAll, nearestMatch, pageWithMatches } from '../src/operations/view/finding';
import type { OpenFiles } from './open-files';
import { type Handlers, toOptions } from './task';
import type { ViewerRequests } from './viewer-protocol';

export function createViewerHandlers(files: OpenFiles): Handlers<keyof ViewerRequests> {
  const view = files.view.bind(files);
  return {
    async textForm(params, { signal }) {
      const { encoding, binary, lineEnd } = (await view(params, signal)).form;
      return { encoding, binary, lineEnd };
    },
    page: async (params, { signal }) => pageWithMatches(await view(params, signal), params, signal),
    locate: async (params, { signal }) => (await view(params, signal)).locate(params.line, signal),
    text: async (params, { signal }) => textOfRows(await view(params, signal), params, signal),
    find: async (params, { signal, report }) => findAll(await view(params, signal), params, signal, report),
    nearestMatch: async (params, { signal }) => nearestMatch(await view(params, signal), params, signal),
    filtered: async (params, { signal }) => filteredPage(await view(params, signal), params, signal),
    nearestKey: async (params, { signal }) =>
      (await nearestKeptRow(await view(params, signal), params, signal))?.key ?? null,
    chooseDocument: async (params, { signal }) =>
      chooseDocument(await files.get(params.file, signal), params, signal),
    async search({ file, query, limit, within }, task) {
      const options = {
        within,
        mayBlock: true,
        ...(await files.optionsFor(file, task.signal)),
        ...toOptions(task),
      };
      return searchFile(await files.readOnce(file, task.signal), query, limit, options);
    },
  };
}
