import { type OutputChannel, workspace } from 'vscode';
import type { Progress } from '../../worker/protocol';
import { isCancellation, messageOf, notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { offerPassword } from '../password';
import { fileRef, type Target } from '../target';
import { visible } from '../text/inert';
import { formatCount, formatNumber } from '../text/quantities';
import type { RequestOptions, WorkerClient } from '../worker-client';
import { expandFolders, fileTargets } from './inputs';
import { withProgress } from './progress';
import { type Outcome, reportLines, verdict } from './verify-report';

/** Verify Checksums, for one file, a selection or a folder. */
export async function verify(
  client: WorkerClient,
  files: OpenFiles,
  output: OutputChannel,
  args: unknown[],
): Promise<void> {
  const chosen = await fileTargets(args, { title: 'Verify Checksums', openLabel: 'Verify' });
  if (chosen.length === 0) return;

  if (chosen.length === 1) await files.during([chosen[0].source], () => offerPassword(client, chosen[0]));
  const outcomes: Outcome[] = [];
  const cancelled = await withProgress('Verifying checksums', async (advance, token) => {
    // An inner file is only as sound as the files around it, and a check of the outermost takes in all of them.
    const targets = (await expandFolders(chosen, () => token.isCancellationRequested)).map(({ source }) => ({
      source,
      layers: 0,
    }));
    output.appendLine(`Verify Checksums: ${formatCount(targets.length, 'file')}`);
    for (const [index, target] of targets.entries()) {
      const place =
        targets.length > 1 ? ` (${formatNumber(index + 1)} of ${formatNumber(targets.length)})` : '';
      const onProgress = ({ done, total }: Progress): void =>
        advance(
          (index + done / Math.max(total, 1)) / targets.length,
          workspace.asRelativePath(target.source) + place,
        );
      onProgress({ done: 0, total: 1 });
      const outcome = await files.during([target.source], () =>
        verifyOne(client, target, { token, onProgress }),
      );
      if (!outcome) break;
      outcomes.push(outcome);
      output.appendLine(reportLines(outcome).join('\n'));
    }
    return token.isCancellationRequested;
  });

  if (cancelled) {
    output.appendLine(`Cancelled after ${formatCount(outcomes.length, 'file')}.\n`);
  } else if (outcomes.length === 0) {
    output.appendLine('');
    notify('info', 'There are no compressed files there to verify.');
  } else {
    const { severity, message } = verdict(outcomes);
    output.appendLine(outcomes.length > 1 ? `${visible(message)}\n` : '');
    notify(severity, message, { 'Show Report': () => output.show() });
  }
}

/** Undefined when cancelled. */
async function verifyOne(
  client: WorkerClient,
  target: Target,
  options: RequestOptions<'verify'>,
): Promise<Outcome | undefined> {
  const name = workspace.asRelativePath(target.source);
  try {
    return { name, report: await client.request('verify', { file: fileRef(target) }, options) };
  } catch (error) {
    return isCancellation(error) ? undefined : { name, failure: messageOf(error) };
  }
}
