// Made-up content of any length for the viewer's model, in lines of equal size.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { entriesOf } from '../../../../extension/webview/viewer/model/entries';
import type { Block, RowSource } from '../../../../extension/webview/viewer/model/row-store';
import type { Row } from '../../../../worker/protocol';

export const lineBytes = 100;
const linesToABlock = 10;

export function row(offset: number, length: number, rest: Partial<Row> = {}): Row {
  return { offset, length, line: 1, text: '', continued: false, member: 1, ...rest };
}

export class Lines implements RowSource {
  readonly blockSpan = lineBytes * linesToABlock;
  firstKey = 0;
  readonly requests: { index: number; signal: AbortSignal }[] = [];
  text = 'some text';
  failure: string | undefined;

  constructor(public count: number) {}

  async fetch(index: number, signal: AbortSignal): Promise<Block> {
    this.requests.push({ index, signal });
    await Promise.resolve();
    if (this.failure) throw new Error(this.failure);
    const first = index * linesToABlock;
    const rows = Array.from({ length: Math.min(linesToABlock, this.count - first) }, (_, place) =>
      row((first + place) * lineBytes, lineBytes, { line: first + place + 1, text: this.text }),
    );
    const last = first + linesToABlock >= this.count;
    return { entries: entriesOf({ rows, marks: [], last }), last };
  }

  stamp = () => this.text;
  version = () => String(this.count);
  extent = () => ({ known: this.count * lineBytes, estimate: this.count * lineBytes, done: true });
}

/** Lets every request that has been made get its answer. */
export const answers = (): Promise<void> => nextTurn();
