import type { LineStart } from '../../content/log/time-index';
import type { Dialect } from '../../content/table/dialect';
import { ignoreProblem } from '../../core/decode/damage';
import { filterLines } from '../search/filter-lines';
import { textOfRun } from '../search/time-pass';
import { LineSet } from './line-set';
import { SharedPass } from './shared-pass';
import type { TextView } from './text-view';

/** In bytes. So much is counted before any thread is started. */
const firstSize = 4 * 1024 * 1024;

/**
 * The pass that counts a table's rows, and notes the lines that go on with the row above. Whether a line end lies inside
 * quotes cannot be told from nearby bytes, so rows are right at any position only because this has come from the start.
 */
export class RowIndex extends SharedPass {
  readonly continued = new LineSet();
  reached = { offset: 0, rowCount: 0 };

  private settled = { reached: this.reached, start: undefined as LineStart | undefined };
  /** The lines that were noted in a last row which may yet grow. */
  private open: number[] = [];

  constructor(private readonly dialect: Dialect) {
    super();
  }

  protected async resume(view: TextView, signal: AbortSignal, onStep: () => void): Promise<void> {
    // The first rows should not wait for threads to start.
    const isAll = !this.settled.start && (await this.read(view, signal, onStep, true));
    if (!isAll) await this.read(view, signal, onStep, false);
  }

  /** Returns whether it came to the end. With `isFirst`, it reads only the start, and on this thread. */
  private async read(
    view: TextView,
    signal: AbortSignal,
    onStep: () => void,
    isFirst: boolean,
  ): Promise<boolean> {
    const { file, form } = view;
    const start = this.settled.start ?? (await view.startOfLine(this.dialect.firstLine, signal));
    signal.throwIfAborted();
    if (!start) return true;
    this.reached = this.settled.reached;
    for (const line of this.open.splice(0)) this.continued.set(line, false);
    const text = textOfRun(file, form, { start, end: undefined }, { signal, onProblem: ignoreProblem });
    const options = {
      maxHits: (): number => 0,
      onlyCounts: true,
      threads: isFirst ? 1 : file.stream.options.threads,
      signal,
    };
    for await (const { offset, next, rows } of filterLines(
      text,
      [{ kind: 'rows', ...this.dialect }],
      options,
    )) {
      signal.throwIfAborted();
      const { count = 0, continued = [] } = rows ?? {};
      for (const line of continued) this.continued.set(line, true);
      this.reached = { offset, rowCount: this.reached.rowCount + count };
      this.open = next ? [] : continued;
      if (next) this.settled = { reached: this.reached, start: next };
      onStep();
      if (isFirst && next && offset > start.split.offset + firstSize) return false;
    }
    return true;
  }
}
