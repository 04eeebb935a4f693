import {
  commands,
  FilePermission,
  type Range,
  TabInputText,
  type TextDocument,
  Uri,
  window,
  workspace,
} from 'vscode';
import type { EditPlan } from '../../worker/protocol';
import { commandTargets } from '../commands/inputs';
import { withRequestProgress } from '../commands/progress';
import type { Layouts } from '../documents/layouts';
import { documentUri, showAsText } from '../documents/open';
import { notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { documentsInTabs, documentTarget, isDerived, isEntry, type Target, targetName } from '../target';
import type { WorkerClient } from '../worker-client';
import { askForMember, memberAtCursor } from './choose-member';
import { type Edits, readingOf } from './edits';
import { nextEvent } from './next-event';
import { explain, type Planner, shownIn } from './planner';

/** Edit Content: shows a member's document, and makes it writable. */
export class EditCommand {
  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
    private readonly edits: Edits,
    private readonly planner: Planner,
    private readonly layouts: Layouts,
  ) {}

  async run(args: unknown[]): Promise<void> {
    const active = window.activeTextEditor?.document.uri;
    // The active tab of a diff names no document.
    const given = args.length === 0 && active && documentTarget(active) ? [active] : args;
    for (const target of await commandTargets(given, { title: 'Edit Content' }, true))
      await this.files.during([target.source], () =>
        this.edit({ ...target, entry: target.entry || undefined }),
      );
  }

  private async edit(target: Target, selection?: Range): Promise<void> {
    if (isEntry(target) && (await this.openEntry(target))) return;
    let uri = tabOf(target);
    if (!uri || !this.edits.of(uri)) {
      const plan = await withRequestProgress(`Checking ${targetName(target)}`, (options) =>
        this.planner.plan(target, undefined, options),
      );
      if (plan.kind === 'several-members') {
        const chosen =
          (await memberAtCursor(this.layouts, target)) ?? (await askForMember(this.client, target));
        if (chosen) await this.edit({ ...target, member: chosen.member }, chosen.selection);
        return;
      }
    }
    uri ??= await documentUri(this.client, target);
    await show(uri, selection);
    await this.unlock(await workspace.openTextDocument(uri), target);
  }

  /** An entry of a zip is writable as it is. Resolves to false for any other. */
  private async openEntry(target: Target): Promise<boolean> {
    const uri = await documentUri(this.client, target);
    if ((await workspace.fs.stat(uri)).permissions === FilePermission.Readonly) return false;
    await show(uri);
    return true;
  }

  private async unlock(document: TextDocument, target: Target): Promise<void> {
    const { uri, version } = document;
    const known = this.edits.of(uri);
    if (known) {
      this.edits.set(uri, { ...known, isAsked: true });
      return;
    }

    let plan = await this.start(document, target);
    if (plan.kind === 'other-text') {
      // A document that has had no tab for a while is being read again just now.
      if (document.version === version)
        await nextEvent(workspace.onDidChangeTextDocument, (event) => event.document === document);
      plan = await this.start(document, target);
    }
    if (plan.kind === 'ready') {
      if (!document.isDirty) await this.edits.untilAsked(uri);
      // This makes a round trip to the window, which then has the answer.
      await show(uri);
      // VS Code's note that the editor is read-only would stay at the cursor.
      await commands.executeCommand('leaveEditorMessage');
      return;
    }
    const reopen = async (): Promise<void> => {
      await show(uri);
      await commands.executeCommand('workbench.action.editor.changeEncoding');
    };
    const actions: Record<string, () => unknown> =
      plan.kind === 'lossy' ? { 'Reopen with Encoding': reopen } : {};
    notify('error', explain(plan, target, document.encoding), actions);
  }

  private start(document: TextDocument, target: Target): Promise<EditPlan> {
    return this.edits.inTurn(target.source, async () => {
      const { isDirty } = document;
      const reading = readingOf(document);
      const plan = await this.planner.plan(target, isDirty ? undefined : shownIn(document));
      if (plan.kind !== 'ready') return plan;
      // Nobody knows what unsaved text was read from, so saving it is a conflict.
      const basis = isDirty ? { ...plan.state, digest: '' } : plan.state;
      this.edits.set(document.uri, { basis, reading, isAsked: true });
      return plan;
    });
  }
}

/** The document of a target, if it has a tab. The active one comes first, since several URIs can name one member. */
function tabOf(target: Target): Uri | undefined {
  const { source, member, entry, layers } = target;
  if (entry || layers > 0 || isDerived(target)) return undefined;
  return [window.activeTextEditor?.document.uri ?? [], documentsInTabs()].flat().find((uri) => {
    const shown = documentTarget(uri);
    const isMember = shown?.layers === 0 && shown.entry === undefined && !isDerived(shown);
    return isMember && shown.member === member && shown.source.toString() === source.toString();
  });
}

/** Shows a document where it is already, in a tab that stays. */
async function show(uri: Uri, selection?: Range): Promise<void> {
  const isIt = (other: unknown): boolean => other instanceof Uri && other.toString() === uri.toString();
  const { activeTabGroup, all } = window.tabGroups;
  const group = [activeTabGroup, ...all].find(({ tabs }) =>
    tabs.some(({ input }) => input instanceof TabInputText && isIt(input.uri)),
  );
  const isInDiff =
    isIt(window.activeTextEditor?.document.uri) && !(activeTabGroup.activeTab?.input instanceof TabInputText);
  if (!isInDiff) await showAsText(uri, { viewColumn: group?.viewColumn, preview: false, selection });
}
