import type { TextDocument } from 'vscode';
import type { EditPlan, Params } from '../../worker/protocol';
import { encodingName } from '../editor/encodings';
import type { OpenFiles } from '../open-files';
import { documentLimit } from '../settings';
import { fileName, fileRef, type Target, targetName } from '../target';
import { formatNumber } from '../text/quantities';
import type { RequestOptions, WorkerClient } from '../worker-client';

/** Asks the worker whether a member can be edited. */
export class Planner {
  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
  ) {}

  /** Fails with the reason if it cannot. */
  async plan(
    target: Target,
    shown?: Params<'planEdit'>['shown'],
    options?: RequestOptions<'planEdit'>,
  ): Promise<EditPlan> {
    const reason = refusalOf(target);
    if (reason !== undefined) throw new Error(`${targetName(target)} cannot be edited: ${reason}.`);
    const question = { file: fileRef(target), member: target.member, limit: documentLimit(), shown };
    return this.files.during([target.source], () => this.client.request('planEdit', question, options));
  }

  /** Undefined for a file that cannot be read. */
  versionOf({ source }: Target): Promise<string | undefined> {
    return this.files
      .during([source], () => this.client.request('describe', { file: fileRef({ source, layers: 0 }) }))
      .then(
        ({ version }) => version,
        () => undefined,
      );
  }
}

/** Why a target cannot be edited, as far as its address tells. */
export function refusalOf({ source, entry, layers, excerpt, body, formatted }: Target): string | undefined {
  if (source.scheme !== 'file') return `it comes from ${source.scheme}:, and is not a file on a disk`;
  if (entry) return `it is inside ${fileName(source)}. Extract it first`;
  if (layers > 0) return 'it has several layers of compression';
  if (body) return 'this document is only the decoded body of one of its records';
  if (formatted) return 'this document is a formatted copy of it';
  return excerpt && 'this document is only an excerpt of it';
}

export function shownIn(document: TextDocument): NonNullable<Params<'planEdit'>['shown']> {
  return { text: document.getText(), encoding: document.encoding };
}

/** Why a document that the worker has looked at is not writable. */
export function explain(
  plan: Exclude<EditPlan, { kind: 'ready' }>,
  target: Target,
  encoding: string,
): string {
  const name = targetName(target);
  switch (plan.kind) {
    case 'several-members':
      return `${name} has several members now, and they are edited one at a time.`;
    case 'other-text':
      return `${name} cannot be edited: it has changed on disk since it was read.`;
    case 'lossy':
      return `${name} cannot be edited as ${encodingName(encoding)}: line ${formatNumber(plan.lineNumber)} has bytes that are not valid in that encoding, and saving would replace them.`;
  }
}
