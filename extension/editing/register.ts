import { Disposable } from 'vscode';
import { command } from '../commands/register';
import type { Layouts } from '../documents/layouts';
import type { OpenFiles } from '../open-files';
import type { WorkerClient } from '../worker-client';
import { EditCommand } from './edit-command';
import type { Edits } from './edits';
import { registerOffer } from './offer';
import type { Planner } from './planner';
import { trackEdits } from './tracking';

/** All that makes a member's document writable. The file system does the saving. */
export function registerEditing(
  client: WorkerClient,
  files: OpenFiles,
  edits: Edits,
  planner: Planner,
  layouts: Layouts,
): Disposable {
  const edit = new EditCommand(client, files, edits, planner, layouts);
  return Disposable.from(
    command('gzlens.edit', (args) => edit.run(args)),
    registerOffer(edits),
    trackEdits(edits, planner, files),
  );
}
