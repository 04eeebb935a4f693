import { misuse } from '../../base/errors';
import type { TaskOptions } from '../../base/options';
import { type Input, type OpenInput, openInput } from '../files/input';

export interface NamedInput extends OpenInput {
  /** What to call it in messages. */
  label: string;
  /** Reports how many of its bytes are done, as progress through all the inputs. */
  onProgress: NonNullable<TaskOptions['onProgress']>;
}

interface SeveralInputs {
  /** Permissions for a file that is made from all of them. */
  mode: number;
  /** Throws if the target is one of the inputs and has changed, since replacing it would lose that change. */
  checkTarget: () => Promise<void>;
  /** Visits each input in turn, and throws if one has changed by the end of its visit. */
  each: (visit: (input: NamedInput, index: number) => Promise<void>) => Promise<void>;
}

/** Opens all inputs before `work` runs, so that a missing file is found early. That takes no handles yet. */
export async function withInputs<T>(
  inputs: readonly Input[],
  target: unknown,
  { signal, onProgress, labels }: TaskOptions & { labels?: readonly string[] },
  work: (inputs: SeveralInputs) => Promise<T>,
): Promise<T> {
  checkInputList(inputs);
  const opened: OpenInput[] = [];
  try {
    for (const input of inputs) opened.push(await openInput(input, signal));
    const sum = opened.reduce((size, { feed }) => size + (feed.size ?? NaN), 0);
    const total = Number.isNaN(sum) ? undefined : sum;
    const mode = opened.reduce((bits, input) => bits & (input.mode ?? bits), 0o666);

    const each: SeveralInputs['each'] = async (visit) => {
      let reached = 0;
      for (const [index, input] of opened.entries()) {
        const before = reached;
        const label = labels?.[index] ?? input.file?.path ?? `input ${index + 1}`;
        const report: NamedInput['onProgress'] = ({ done }) => {
          reached = before + done;
          onProgress?.({ done: reached, total });
        };
        await visit({ ...input, label, onProgress: report }, index);
        await input.file?.checkUnchanged();
        await input.close();
      }
    };
    let replaced: OpenInput['file'];
    for (const { file } of opened)
      if (typeof target === 'string' && (await file?.isAt(target))) replaced = file;
    return await work({ mode, each, checkTarget: async () => replaced?.checkUnchanged() });
  } finally {
    await Promise.all(opened.map((input) => input.close()));
  }
}

export function checkInputList(inputs: readonly Input[]): void {
  if (!Array.isArray(inputs) || inputs.length === 0) throw misuse('Expected a list of at least one input');
}
