/** Members are edited one at a time, so for a file with several the cursor or the user says which. */
import { Position, Range, window } from 'vscode';
import type { Layouts } from '../documents/layouts';
import { memberAt } from '../documents/positions';
import { documentTarget, fileRef, type Target, targetName } from '../target';
import { forLabel, shorten } from '../text/inert';
import { formatNumber, formatSize } from '../text/quantities';
import type { WorkerClient } from '../worker-client';

const mostOffered = 1000;

export interface ChosenMember {
  member: number;
  /** The cursor's place in the member's own document. */
  selection?: Range;
}

/** Undefined unless an editor shows the target's joined document. */
export async function memberAtCursor(
  layouts: Layouts,
  { source }: Target,
): Promise<ChosenMember | undefined> {
  const editor = [window.activeTextEditor ?? [], window.visibleTextEditors].flat().find(({ document }) => {
    const shown = documentTarget(document.uri);
    const isJoined = shown?.member === undefined && !shown?.excerpt && !shown?.entry;
    return isJoined && shown?.source.toString() === source.toString();
  });
  const layout = editor && (await layouts.of(editor.document));
  if (!layout) return undefined;
  const cursor = editor.selection.active;
  const found = memberAt(layout, cursor);
  if (!found) return undefined;
  const line = cursor.line - found.line;
  const indent = line === 0 ? layout.characters[found.member - layout.firstMember] : 0;
  const place = new Position(line, cursor.character - indent);
  return { member: found.member, selection: new Range(place, place) };
}

/** Undefined if the user cancels. */
export async function askForMember(client: WorkerClient, target: Target): Promise<ChosenMember | undefined> {
  const file = fileRef(target);
  const list = async (): Promise<(ChosenMember & { label: string })[]> => {
    // This waits until all that are offered have been found, and fails where the file has fewer.
    await client.request('member', { file, member: mostOffered }).catch(() => undefined);
    const { rows } = await client.request('members', { file, start: 0, count: mostOffered });
    return rows
      .filter(({ size }) => size > 0)
      .map(({ number, name, size }) => ({
        member: number,
        label: `Member ${formatNumber(number)}${name ? `: ${forLabel(shorten(name, 100))}` : ''}`,
        description: formatSize(size),
      }));
  };
  return window.showQuickPick(list(), {
    title: `Edit a Member of ${forLabel(targetName(target))}`,
    placeHolder: `Choose one of the first ${formatNumber(mostOffered)}, or any other in the overview`,
  });
}
