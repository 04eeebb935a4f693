/** The viewer's part of the messages in `messages.ts`. */
import type { Params } from '../../worker/protocol';
import type { Action, Content } from './content';

/** The worker's requests that the viewer may make. */
export const viewerMethods = [
  'textForm',
  'page',
  'locate',
  'find',
  'nearestMatch',
  'filtered',
  'nearestKey',
  'logFacts',
  'indexTimes',
  'timeline',
  'findTime',
  'clockAt',
  'tableFacts',
  'tableRows',
  'countRows',
  'columnStats',
  'record',
] as const;

/** The text editor's settings that the viewer follows. */
export interface EditorSettings {
  wordWrap: boolean;
  tabSize: number;
  /** In pixels. */
  lineHeight: number;
  /** The most bytes that a text document may hold. */
  documentLimit: number;
}

/** The viewer's requests that the host answers itself. */
export interface ViewerPageRequests {
  /** Opens all that the viewer shows as a document, or else the best part of it, at the same selection. */
  openInEditor: Action<Omit<Params<'chooseDocument'>, 'file' | 'limit'> & Content>;
  /** What has been searched for, oldest first. `latest` is added to it. */
  findHistory: { params: { latest?: string }; result: string[]; progress: never };
  /** Puts text on the clipboard. It never passes through the page. */
  copy: Action<Omit<Params<'text'>, 'file' | 'limit'> & Content>;
  copyCells: Action<Omit<Params<'cells'>, 'file' | 'limit'> & Content>;
  /** Asks where, and writes the lines that pass the filters. */
  saveMatching: Action<Pick<Params<'saveLines'>, 'encoding' | 'filters' | 'headerLines'> & Content>;
  openRecord: Action<Content & { offset: number; length: number; isJson: boolean }>;
  /** Gives indexes of `titles`: one, or with `picked`, any number. Null if the user gives up. */
  pickColumns: { params: { titles: string[]; picked?: number[] }; result: number[] | null; progress: never };
  /** Has the file's timestamps read by a pattern from now on. */
  chooseTimeFormat: Action<string>;
  /** Null if the user picks nothing. Without an encoding, it is to be detected. */
  pickEncoding: { params: { current?: string }; result: { encoding?: string } | null; progress: never };
}
