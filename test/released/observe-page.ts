/** Starts the page's models on a saved state, with no browser, and says what the user would find. */
import { join } from 'node:path';
import { h, render } from 'preact';
import { load } from './observe';

export interface PageCase {
  title: string;
  /** What the viewer is opened on. */
  content: { entry?: string; layers: number };
  state: object;
}

const surroundings = {
  extent: { size: 10_000, done: true, estimate: 10_000, version: '1' },
  hasSeveralMembers: true,
  wrapsByDefault: false,
  tabSize: 4,
  width: 80,
  height: 20,
};

export function observePage(root: string, { content, state }: PageCase) {
  const folder = join(root, 'extension/webview');
  const globals = {
    acquireVsCodeApi: () => ({ getState: () => structuredClone(state), setState() {}, postMessage() {} }),
    window: { addEventListener() {} },
    document: {},
  };
  // The page reads its state once, as its modules load.
  const unload = () => {
    for (const path of Object.keys(load.cache)) if (path.startsWith(folder)) delete load.cache[path];
  };
  unload();
  Object.assign(globalThis, globals);
  try {
    const viewState = load(join(folder, 'view-state'));
    const view = resultOfHook(viewState.useViewState)[0];
    const { ViewerModel } = load(join(folder, 'viewer/model/viewer-model'));
    const told = { ...surroundings, isFollowing: view.isFollowing };
    // The first release's model takes no name.
    const model = new ViewerModel(
      content,
      ...(ViewerModel.length > 3 ? ['a.log'] : []),
      told,
      () => undefined,
    );
    const { place, showsMembers, selected, toggled, showsDetails, member, filter, memberRow, isFollowing } =
      view;
    const { hex, wrap, isFinding, query } = model.options;
    const found = {
      view: { place, showsMembers, selected, toggled, showsDetails, member, filter, memberRow, isFollowing },
      viewer: { encoding: model.view.encoding, hex, wrap, isFinding, query, filters: filtersOf(model) },
      position: model.viewport.position,
      selection: model.navigator.selection,
      isPinned: model.navigator.isPinned,
      seen: viewState.load('seen'),
    };
    model.dispose();
    // A choice that was not made is recorded too, so that none can appear by itself.
    return JSON.parse(JSON.stringify(found, (_key, value) => value ?? null));
  } finally {
    for (const name of Object.keys(globals)) delete globalThis[name];
    unload();
  }
}

/** The first release has no list of filters: its `filter` keeps the lines that match the open find box. */
function filtersOf({ filters, options: { filter, isFinding, query } }) {
  const list = filters ?? (filter && isFinding && query.pattern ? [{ kind: 'text', ...query }] : []);
  return list.map((each) => ({ regex: false, ignoreCase: false, wholeWord: false, exclude: false, ...each }));
}

function resultOfHook<T>(hook: () => T): T {
  let result: T;
  const Probe = () => {
    result = hook();
    return null;
  };
  render(h(Probe, null), { childNodes: [] } as never);
  return result;
}
