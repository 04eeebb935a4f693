/** What the commands that write have in common: asking where, showing progress, and telling how it went. */
import { commands, type OutputChannel, Uri, window } from 'vscode';
import type { Description, FileRef, Params, Written } from '../../worker/protocol';
import { notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { fileName, fileRef, type Target } from '../target';
import { visible } from '../text/inert';
import { formatCount } from '../text/quantities';
import type { WorkerClient, WriteMethod } from '../worker-client';
import { withRequestProgress } from './progress';

export class Writing {
  constructor(
    readonly client: WorkerClient,
    private readonly files: OpenFiles,
    private readonly output: OutputChannel,
  ) {}

  describe(target: Target): Promise<Description> {
    return this.files.during([target.source], () =>
      this.client.request('describe', { file: fileRef(target) }),
    );
  }

  async write<M extends WriteMethod>(
    method: M,
    target: Uri,
    params: Omit<Params<M>, 'target' | 'temporary'>,
  ): Promise<void> {
    const {
      inputs = [],
      file,
      appendPlan,
    } = params as { inputs?: FileRef[]; file?: FileRef; appendPlan?: object };
    const sources = (file ? [file] : inputs).map(({ uri }) => Uri.parse(uri));
    const request = { ...params, target: pathOnDisk(target) } as Omit<Params<M>, 'temporary'>;
    const name = fileName(target);
    const written = await withRequestProgress(`Writing ${name}`, (options) =>
      this.files.during(sources, () => this.client.write(method, request, options)),
    );
    const show: Record<string, () => unknown> =
      method === 'extract'
        ? { Reveal: () => commands.executeCommand('revealInExplorer', target) }
        : {
            Open: () =>
              commands.executeCommand(
                method === 'saveContent' || method === 'saveEntry' ? 'vscode.open' : 'gzlens.open',
                target,
              ),
          };
    const verb = method === 'extract' ? 'Extracted to' : appendPlan ? 'Appended to' : 'Wrote';
    this.tell(`${verb} ${name}: ${written.summary}.`, written, show);
  }

  private tell(
    headline: string,
    { warnings, details = [] }: Written,
    actions: Record<string, () => unknown>,
  ): void {
    const lines = [...details, ...warnings.map((warning) => `warning: ${warning}`)];
    if (lines.length === 0) {
      notify('info', headline, actions);
      return;
    }
    this.output.appendLine(`${[headline, ...lines.map((line) => `  ${line}`)].map(visible).join('\n')}\n`);
    const first = warnings.length > 0 ? ` ${warnings[0]}.` : '';
    const more =
      warnings.length > 1 ? ` The report has ${formatCount(warnings.length - 1, 'more warning')}.` : '';
    const severity = warnings.length > 0 ? 'warning' : 'info';
    notify(severity, headline + first + more, { ...actions, 'Show Report': () => this.output.show() });
  }
}

/** Offers `name` in the folder of `beside`. */
export async function askWhereToSave(
  title: string,
  saveLabel: string,
  beside: Uri,
  name: string,
): Promise<Uri | undefined> {
  const defaultUri = beside.scheme === 'file' ? Uri.joinPath(beside, '..', name) : undefined;
  return window.showSaveDialog({ title, saveLabel, defaultUri });
}

export function pathOnDisk(uri: Uri): string {
  if (uri.scheme !== 'file')
    throw new Error(`${fileName(uri)} cannot be written there. Choose a folder on a disk.`);
  return uri.fsPath;
}
