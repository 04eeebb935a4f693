import type { MemberFile } from '../../core/read/member-file';
import { Scan } from '../../core/read/scan';
import type { TextForm } from '../../core/text/encoding';

/** Provides the scan that counts a view's lines: the file's own, unless that counts lines differently. */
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
      // Content too short for the scan to detect its form may count differently too, and is quick to rescan.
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
