import { CancellationTokenSource } from 'vscode';
import type { Progress, Query } from '../../worker/protocol';
import { expandFolders } from '../commands/inputs';
import { isCancellation, messageOf } from '../notify';
import type { OpenFiles } from '../open-files';
import { fileName, fileRef, type Target } from '../target';
import type { WorkerClient } from '../worker-client';
import { excludedBySettings } from './excludes';
import { isFirstCutName, withoutFurtherParts } from './parts';
import type { FileQuery } from './query';
import { matchesInAll, matchesPerFile, type Outcome, type Stage, type Tally } from './results';

export interface FileResult extends Outcome {
  target: Target;
}

/** One search across files. They take turns, so the order of results and what a limit cuts off never vary. */
export class Search implements Tally {
  stage: Stage = { kind: 'listing' };
  fileCount = 0;
  searchedCount = 0;
  plainLeftOut = 0;
  readonly query: Query;
  readonly outcomes: FileResult[] = [];

  private readonly cancellation = new CancellationTokenSource();
  // The source makes its token on first use.
  private readonly token = this.cancellation.token;

  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
    /** Files and folders. */
    readonly scope: Target[],
    readonly given: FileQuery,
  ) {
    const { pattern, regex, ignoreCase, wholeWord } = given;
    this.query = { pattern, regex, ignoreCase, wholeWord };
  }

  async run(onChange: () => void): Promise<void> {
    try {
      this.stage = { kind: await this.searchAll(onChange) };
    } catch (error) {
      this.stage = { kind: 'cancelled' };
      if (!isCancellation(error)) throw error;
    }
  }

  cancel(): void {
    this.cancellation.cancel();
  }

  private async searchAll(onChange: () => void): Promise<'done' | 'cancelled' | 'full'> {
    const isCancelled = (): boolean => this.token.isCancellationRequested;
    const takesPlain = (name: string): boolean => {
      if (isFirstCutName(name)) return true;
      if (this.given.plain === false) this.plainLeftOut++;
      return this.given.plain !== false;
    };
    const found = await expandFolders(this.scope, isCancelled, excludedBySettings(), takesPlain);
    if (isCancelled()) return 'cancelled';
    const targets = await withoutFurtherParts(this.client, found, this.token);
    this.fileCount = targets.length;

    let room = matchesInAll;
    for (const target of targets) {
      if (room <= 0) return 'full';
      const onProgress = ({ done, total }: Progress): void => {
        const fraction = Math.min(done / Math.max(total, 1), 1);
        this.stage = { kind: 'searching', name: fileName(target.source), fraction };
        onChange();
      };
      onProgress({ done: 0, total: 1 });
      const limit = Math.min(matchesPerFile, room);
      const results = await this.searchOne(target, limit, onProgress);
      for (const result of results) {
        if (result.matches.length > 0 || result.damage || result.unsearched || result.failure !== undefined)
          this.outcomes.push(result);
        room -= result.matches.length;
      }
      this.searchedCount++;
    }
    return room <= 0 && this.outcomes.at(-1)?.limited ? 'full' : 'done';
  }

  /** Every entry and every layer below the target is searched. */
  private async searchOne(
    { source, entry: within }: Target,
    limit: number,
    onProgress: (progress: Progress) => void,
  ): Promise<FileResult[]> {
    const target = { source, layers: 0 };
    try {
      const params = { file: fileRef(target), query: this.query, limit, within };
      const results = await this.files.during([source], () =>
        this.client.request('search', params, { token: this.token, onProgress }),
      );
      return results.map(({ entry, layers, ...outcome }) => ({
        ...outcome,
        target: { source, entry, layers },
      }));
    } catch (error) {
      if (isCancellation(error)) throw error;
      return [
        {
          target,
          matches: [],
          limited: false,
          damage: undefined,
          encoding: 'utf8',
          failure: messageOf(error),
        },
      ];
    }
  }
}
