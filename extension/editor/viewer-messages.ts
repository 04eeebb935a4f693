/** The viewer's part of the messages in `messages.ts`. */
import type { Params, RowRange } from '../../worker/protocol';
import type { Action, Content, ContentView } from './content';

/** The worker's requests that the viewer may make. */
export const viewerMethods = ['textForm', 'page', 'locate', 'find', 'nearestMatch', 'filtered'] as const;

/** The text editor's settings that the viewer follows. */
export interface EditorSettings {
  wordWrap: boolean;
  tabSize: number;
  /** In pixels. */
  lineHeight: number;
}

/** The viewer's requests that the host answers itself. */
export interface ViewerPageRequests {
  /** Opens some rows as a document. With `line`, they start at a page's start, and the cursor goes to that line. */
  openExcerpt: Action<ContentView & RowRange & { line?: number }>;
  /** Puts text on the clipboard. It never passes through the page. */
  copy: Action<Omit<Params<'text'>, 'file' | 'limit'> & Content>;
  /** Null if the user picks nothing. Without an encoding, it is to be detected. */
  pickEncoding: { params: { current?: string }; result: { encoding?: string } | null; progress: never };
}
