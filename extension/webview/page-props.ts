import type { VNode } from 'preact';
import type { PageFile, Selection } from '../editor/messages';
import type { UpdateView, ViewState } from './view-state';

/** What the page of members and the page of an archive are both given. */
export interface PageProps {
  file: PageFile;
  view: ViewState;
  /** A place that the host has asked for. `onArrive` is called once the viewer has been told. */
  wanted: Selection | undefined;
  update: UpdateView;
  onArrive: () => void;
  failure: (message: string) => VNode;
  breadcrumb: VNode;
}
