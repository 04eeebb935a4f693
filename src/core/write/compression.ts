/** The options and the result of compressing. */
import type { Write } from '../../base/bytes/sink';
import { visible } from '../../base/display';
import type { WriterFormat } from '../../base/format';
import type { HeaderOptions } from '../../base/header';
import type { CompressionOptions, ReaderOptions, TaskOptions } from '../../base/options';
import type { EncoderOptions } from '../../codecs/encoder';
import type { FileSource } from '../../platform/files/file-source';
import type { OutputOptions } from '../../platform/output/file-sink';
import type { Directory } from '../read/decoding';

export interface ArchiveWriteOptions
  extends CompressionOptions, EncoderOptions, HeaderOptions, OutputOptions, ReaderOptions, TaskOptions {
  /** Adds to the archive that is there. `force` then lets an input replace an entry. */
  append?: boolean;
  /** The name of each input that is not a path. */
  names?: readonly string[];
}

/** Reads a file's directory. Undefined for a file that is no archive with a directory. */
export type ReadDirectory = (file: FileSource, options: ReaderOptions) => Promise<Directory | undefined>;

/** An archive whose inputs have been listed, and that is ready to be written. */
export interface Packing {
  /** Permissions for the output that let nobody read it who could not read the inputs. */
  mode: number;
  /** The paths that the archive cannot hold. */
  skipped: string[];
  writeTo: (write: Write) => Promise<void>;
}

export interface Compression {
  /** For a compressed tar this is the compression, and `size` is that of the tar. */
  format: WriterFormat | 'zip' | 'tar';
  size: number;
  compressedSize: number;
  /** The paths in a folder that the archive cannot hold, such as sockets. */
  skipped?: string[];
}

/** A sentence for one of the paths in `Compression.skipped`. */
export function describeSkipped(path: string): string {
  return `${visible(path)} was left out: it is not a file, a folder or a link`;
}
