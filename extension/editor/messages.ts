/**
 * Everything that the page and the extension host say to each other. The page never names a file: the host
 * knows which one it shows. Every request gets one `result` or one `failure`, and can be cancelled.
 */
import type { Description, Params, ProgressOf, Query, Result } from '../../worker/protocol';
import type { Action, Content } from './content';
import { type EditorSettings, viewerMethods, type ViewerPageRequests } from './viewer-messages';

export type { Content, ContentView } from './content';
export type { EditorSettings } from './viewer-messages';

/** A place in some content. */
export interface Selection extends Content {
  member?: number;
  /** A content offset to scroll to. */
  offset?: number;
  /** Opens the find box with this query. Its match at `offset` is the current one. */
  query?: Query;
}

/** The worker's requests that the page may make. The host puts the file in place of the `Content`. */
export const forwardedMethods = [
  'scan',
  'problems',
  'members',
  'member',
  ...viewerMethods,
  'list',
  'listingProblems',
  'entries',
  'entryIndex',
  'entry',
  'colours',
] as const;
export type ForwardedMethod = (typeof forwardedMethods)[number];

type Forwarded = {
  [M in ForwardedMethod]: {
    params: Omit<Params<M>, 'file'> & Content;
    result: Result<M>;
    progress: ProgressOf<M>;
  };
};

/** A change to the zip that the page shows, in the version that it shows. */
export interface EntryAction {
  kind: 'add' | 'create' | 'mkdir' | 'replace' | 'rename' | 'remove';
  /** The selected one, or the root. */
  entry: string;
  isFolder: boolean;
  version: string;
  /** What to add. Without it, the user is asked. */
  dropped?: Dropped;
}

/** How the user has arranged the page. Widths are in pixels. */
export interface PageLayout {
  panelWidth?: number;
  treeWidth?: number;
  /** Absent until the user opens or closes the side panel of this file. */
  showsPanel?: boolean;
}

/** What a command is about, within the page's file. `only` is a path in the archive that is to be extracted. */
export type Subject = Content & { member?: number; only?: string };

/** What was clicked to open a menu. The `when` clauses of the manifest's `webview/context` menu read these keys. */
export interface MenuContext {
  gzlensMenu: 'more' | 'member' | 'entry' | 'problem';
  gzlensSubject: Subject;
  /** Words for what can be done to the subject, with spaces between them. */
  gzlensCan: string;
}

/** What was dropped on a zip's tree: files that VS Code knows by URI, or files from outside it, with their bytes. */
export type Dropped = { uris: string[] } | { files: DroppedFile[] };

export interface DroppedFile {
  /** Its name, after those of the dropped folders that it is in. */
  path: string[];
  /** Absent for a folder. */
  file?: { bytes: Uint8Array; modified: number };
}

export interface PageFile extends Description {
  /** What is described. */
  content: Content;
  /** Of the outermost file. */
  name: string;
  /** Whether all the layers that were removed on the way, and this one, are gzip. */
  isAllGzip: boolean;
  /** Changes when the user has said something new about how to read the file. */
  reading: string;
  /** The most bytes that a text document may hold. */
  documentLimit: number;
  editor: EditorSettings;
  layout: PageLayout;
}

type PageCommand =
  | 'verify'
  | 'recover'
  | 'extract'
  | 'openAsFolder'
  | 'openAsRawDeflate'
  | 'chooseDictionary'
  | 'openRotated'
  | 'openBody';

export interface PageRequests extends Forwarded, ViewerPageRequests {
  /** Without `layers`, it takes off all that it can. Without `place`, it starts at what the page was opened on. */
  describe: {
    params: { place?: Partial<Content>; since?: Content & { stamp: string } };
    result: PageFile;
    progress: never;
  };
  openDocument: Action<Content & { member?: number }>;
  openEntry: Action<Content>;
  saveEntry: Action<Content>;
  /** Gives the path to select, if that is another. */
  changeEntry: { params: EntryAction; result: string | null; progress: never };
  askForPassword: Action<null>;
  /** How many files the rotated log has that the page's file belongs to. It is 0 for a file that is not on a disk. */
  countRotated: { params: null; result: number; progress: never };

  /** Opens the file itself in the text editor. */
  openAsItIs: Action<null>;
  /** Runs one of our commands on the file. */
  command: Action<Subject & { name: PageCommand }>;
  /** The bytes of an image. It fails above the document limit. */
  image: { params: Content; result: Uint8Array; progress: never };
  copyText: Action<string>;
  /** Saves either the widths or `showsPanel`. */
  saveLayout: Action<PageLayout>;
  /** Tells of a failure in a notification. */
  reportFailure: Action<string>;
}

export type PageMethod = keyof PageRequests;
export type PageParams<M extends PageMethod> = PageRequests[M]['params'];
export type PageResult<M extends PageMethod> = PageRequests[M]['result'];
export type PageProgress<M extends PageMethod> = PageRequests[M]['progress'];

export type PageRequest = { [M in PageMethod]: { method: M; params: PageParams<M> } }[PageMethod];

export type PageMessage =
  /** Sent each time the page loads, which it does whenever its tab is shown again. */
  | { type: 'ready' }
  | { type: 'focus'; hasFocus: boolean }
  | ({ type: 'request'; id: number } & PageRequest)
  | { type: 'cancel'; id: number };

export type HostReply =
  | { type: 'result' | 'progress'; id: number; value: unknown }
  | { type: 'failure'; id: number; message: string };

export type HostEvent =
  /** The file or the settings changed. */
  | { type: 'changed' }
  | { type: 'reveal'; selection: Selection }
  /** A command for the page. `name` is its id without `gzlens.`. */
  | { type: 'action'; name: string; context: unknown };
