import { utcTime } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { blankHeader, type Header } from '../../base/header';
import type { ReaderOptions } from '../../base/options';
import { type Field, toFields } from '../../core/format/fields';
import type { FileAsMember } from '../../core/read/decoding';
import type { MemberStream } from '../../core/read/member-stream';
import { streamFormat } from '../../formats/lookup';
import { openSetStream, type SetFile, startOf } from './set-file';

/** A file that has been opened, or the reason why it cannot be. */
export type Opened = { stream: MemberStream; header: Header | null } | GzlensError;

/** A file of a rotated log, as a member of the whole. It is opened when a pass first comes to it. */
export class SetMember implements FileAsMember {
  entered: FileAsMember['entered'];
  private opening: Promise<Opened> | undefined;

  /** @param offset Where its bytes start among those of the set. */
  constructor(
    readonly file: SetFile,
    readonly offset: number,
    private readonly options: ReaderOptions,
  ) {}

  get mtime(): number {
    return this.file.source.mtime;
  }

  open(): Promise<Opened> {
    return (this.opening ??= this.openNow());
  }

  async head(): Promise<Buffer> {
    return (await startOf(this.file, this.options)).head;
  }

  async header(): Promise<Header> {
    const opened = await this.open();
    const own = opened instanceof GzlensError ? null : opened.header;
    const { name } = this.file;
    return { ...blankHeader, ...own, name, nameBytes: Buffer.from(name), mtime: own?.mtime ?? this.mtime };
  }

  async describe(): Promise<Field[]> {
    const opened = await this.open();
    const { stream, header } = opened instanceof GzlensError ? { stream: undefined, header: null } : opened;
    const format = stream && streamFormat(stream.format);
    return toFields([
      ['File', this.file.name],
      ['Modified', `${utcTime(this.mtime)} UTC`],
      ['Format', stream?.decoding.isPlainFile ? 'not compressed' : (stream?.format ?? 'cannot be read')],
      ...(format && header ? format.describe(header) : []),
    ]);
  }

  private async openNow(): Promise<Opened> {
    try {
      const stream = await openSetStream(this.file, this.options);
      return { stream, header: await stream.firstHeader() };
    } catch (error) {
      if (error instanceof GzlensError) return error;
      throw error;
    }
  }
}
