import { commands, type TextDocument, type Uri } from 'vscode';
import type { MemberState, Params } from '../../worker/protocol';
import { withRequestProgress } from '../commands/progress';
import { act, notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { documentLimit } from '../settings';
import { fileName, fileRef, type Target } from '../target';
import { type WorkerClient, WorkerError } from '../worker-client';
import { documentAt, type Edit, type Edits, readingOf } from './edits';
import type { Planner } from './planner';
import { saveTextAs } from './save-as';

type Basis = Params<'saveEdit'>['basis'];

/** Saves edited members, and offers ways out when their file has changed. */
export class Saving {
  /** What the user has agreed to replace, for one save of a document. */
  private readonly agreed = new WeakMap<TextDocument, Basis>();

  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
    private readonly edits: Edits,
    private readonly planner: Planner,
  ) {}

  save(uri: Uri, target: Target, bytes: Uint8Array): Promise<void> {
    return this.edits.inTurn(target.source, async () => {
      const [edit, document] = [this.edits.of(uri), documentAt(uri)];
      if (!edit || !document) throw new Error(`${fileName(uri)} is read-only. Choose Edit Content first.`);
      try {
        await this.write(document, target, edit, bytes);
      } catch (error) {
        if (error instanceof WorkerError && (error.kind === 'changed' || error.kind === 'not-found'))
          void this.offerWaysOut(document, target, edit.basis, error.kind);
        throw error;
      }
    });
  }

  private async write(document: TextDocument, target: Target, edit: Edit, bytes: Uint8Array): Promise<void> {
    const { source } = target;
    const { encoding: writtenIn, lineEnd } = readingOf(document);
    const encoding = writtenIn === edit.restoredAs ? edit.reading.encoding : writtenIn;
    const isUnicode = [writtenIn, encoding].every((each) => each.startsWith('utf'));
    const characters = isUnicode ? '' : [...new Set(document.getText())].join('');
    const request = {
      file: fileRef(target),
      target: source.fsPath,
      limit: documentLimit(),
      basis: this.agreed.get(document) ?? edit.basis,
      reading: edit.reading,
      // A view would take its whole backing buffer along to the worker.
      text: { bytes: new Uint8Array(bytes), writtenIn, encoding, characters },
    };
    const { before, state, warnings } = await withRequestProgress(`Writing ${fileName(source)}`, (options) =>
      this.client.write('saveEdit', request, options),
    );

    // A joined document is about to show the members that were appended, and must not then be saved as one.
    const basis = target.member === undefined && !state.holdsAllContent ? { ...state, version: '' } : state;
    const restoredAs = writtenIn === encoding ? undefined : writtenIn;
    this.edits.advance(source, before, state);
    this.edits.set(document.uri, { ...edit, basis, reading: { encoding, lineEnd }, restoredAs });
    if (warnings.length > 0) notify('warning', `${warnings.join('. ')}.`);
    this.files.announce(source);
  }

  private async offerWaysOut(
    document: TextDocument,
    target: Target,
    basis: MemberState,
    cause: 'changed' | 'not-found',
  ): Promise<void> {
    const { uri } = document;
    const actions: Record<string, () => unknown> = { 'Save As…': () => act(saveTextAs(document)) };
    const way = await this.wayInto(target, basis);
    if (cause === 'changed')
      actions.Compare = () => commands.executeCommand('workbench.files.action.compareWithSaved', uri);
    if (way) {
      actions[way.label] = async () => {
        this.agreed.set(document, way.basis);
        await document.save().then(undefined, () => false);
        this.agreed.delete(document);
      };
    }
    const what = cause === 'changed' ? 'has changed on disk' : 'is gone';
    notify('warning', `${fileName(uri)} was not saved, since ${fileName(target.source)} ${what}.`, actions);
  }

  /** A number alone may name another member by now, so it takes the same content, or that there is only one. */
  private async wayInto(
    target: Target,
    basis: MemberState,
  ): Promise<{ label: string; basis: Basis } | undefined> {
    const { member, digest } = basis;
    const plan = await this.planner.plan({ ...target, member }).catch(() => undefined);
    if (plan?.kind !== 'ready') return undefined;
    if (plan.state.digest === digest)
      return { label: 'Save Into the Changed File', basis: { member, digest } };
    return basis.holdsAllContent && plan.state.holdsAllContent
      ? { label: 'Overwrite', basis: plan.state }
      : undefined;
  }
}
