import {
  type CancellationToken,
  type Disposable,
  EventEmitter,
  type Position,
  type TextDocument,
  workspace,
} from 'vscode';
import type { DocumentLayout, MemberDetail } from '../../worker/protocol';
import type { OpenFiles } from '../open-files';
import { contentRef, documentTarget, fileRef } from '../target';
import type { WorkerClient } from '../worker-client';
import { scheme } from './address';
import { memberAt } from './positions';

export interface MemberAtPosition {
  detail: MemberDetail;
  /** Where the member starts. */
  line: number;
  character: number;
  /** How many members the file has, where the document holds them all. */
  memberCount: number | undefined;
}

/**
 * Where the members of each open document lie. A failure gives undefined: the document itself reports a file
 * that cannot be read, and a hover or a CodeLens has nothing to add.
 */
export class Layouts implements Disposable {
  private readonly changes = new EventEmitter<void>();
  /** Fires when any layout may be out of date. Headers can change while the text stays the same. */
  readonly onDidChange = this.changes.event;

  private readonly cache = new WeakMap<TextDocument, Promise<DocumentLayout | undefined>>();
  private readonly listeners: Disposable[];

  constructor(
    private readonly client: WorkerClient,
    files: OpenFiles,
  ) {
    const drop = (documents: TextDocument[]): void => {
      // Unsaved text stays as it was read, whatever becomes of its file.
      for (const document of documents) if (!document.isDirty) this.cache.delete(document);
      this.changes.fire();
    };
    this.listeners = [
      // This also fires when a document is reopened with another encoding.
      workspace.onDidChangeTextDocument(({ document }) => {
        if (document.uri.scheme === scheme && !document.isDirty) drop([document]);
      }),
      files.onDidChange((source) =>
        drop(workspace.textDocuments.filter(({ uri }) => documentTarget(uri)?.source.toString() === source)),
      ),
    ];
  }

  async of(document: TextDocument): Promise<DocumentLayout | undefined> {
    const target = documentTarget(document.uri);
    // Formatting moves all text from the places that the worker knows.
    if (!target || target.formatted) return undefined;
    let layout = this.cache.get(document);
    if (!layout) {
      layout = this.client
        .request('layout', { ...contentRef(target), encoding: document.encoding })
        .catch(() => {
          this.cache.delete(document);
          return undefined;
        });
      this.cache.set(document, layout);
    }
    return layout;
  }

  async memberAt(
    document: TextDocument,
    position: Position,
    token?: CancellationToken,
  ): Promise<MemberAtPosition | undefined> {
    const target = documentTarget(document.uri);
    const layout = await this.of(document);
    const start = layout && memberAt(layout, position);
    if (!target || !start) return undefined;
    const detail = await this.client
      .request('member', { file: fileRef(target), member: start.member }, { token })
      .catch(() => undefined);
    const memberCount = target.excerpt || target.member !== undefined ? undefined : layout.lines.length;
    const character = layout.characters[start.member - layout.firstMember];
    return detail && { detail, line: start.line, character, memberCount };
  }

  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
    this.changes.dispose();
  }
}
