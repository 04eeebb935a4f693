import type { MemberFile } from '../../core/read/member-file';
import { Scan } from '../../core/read/scan';
import type { TextForm } from '../../core/text/encoding';

/** The scan that counts a view's lines: the file's own, until that turns out to count them in another way. */
export class LineScan {
  private own: Scan | undefined;

  constructor(
    private readonly file: MemberFile,
    private readonly form: TextForm,
  ) {}

  /** Gives a scan that counts the view's lines, once it meets the condition or has ended. */
  async until(condition: (scan: Scan) => boolean, signal?: AbortSignal): Promise<Scan> {
    const { file, form } = this;
    const { scan } = file;
    const suits = (): boolean => scan.index.lines.suits(form);
    if (!this.own) {
      await scan.until(() => condition(scan) || !suits(), { signal });
      // Content that is too short to have been judged may count otherwise too, and is quick to count again.
      if (suits() && !(scan.done && form.fixed && !scan.index.lines.counter)) return scan;
    }
    const own = (this.own ??= new Scan(file.stream, undefined, form));
    await own.until(() => condition(own), { signal });
    return own;
  }

  async close(): Promise<void> {
    await this.own?.close();
  }
}
