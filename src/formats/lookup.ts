/** Looks up formats and writers in the registry. */
import { listed } from '../base/display';
import type { Format, WriterFormat } from '../base/format';
import type { Header } from '../base/header';
import type {
  ArchiveFormat,
  FormatDefinition,
  Packer,
  SequentialFormat,
  StreamFormat,
  Writable,
  WriterDefinition,
} from '../core/format/definition';
import type { Compression } from '../core/write/compression';
import { formats } from './registry';

export function definitionOf(name: Format): FormatDefinition | undefined {
  return formats.find((format) => format.name === name);
}

export function streamFormats(): StreamFormat[] {
  return formats.filter((format) => format.kind === 'stream');
}

export function archiveFormats(): ArchiveFormat[] {
  return formats.filter((format) => format.kind === 'archive');
}

/** Undefined unless the format is a run of members. */
export function streamFormat(name: Format): StreamFormat | undefined {
  const format = definitionOf(name);
  return format?.kind === 'stream' ? format : undefined;
}

export function archiveFormat(name: Format): ArchiveFormat | undefined {
  const format = definitionOf(name);
  return format?.kind === 'archive' ? format : undefined;
}

/** Undefined unless the format is an archive that is read in one pass. */
export function sequentialFormat(name: Format): SequentialFormat | undefined {
  const format = archiveFormat(name);
  return format?.scanner ? format : undefined;
}

/** Whether the format is an archive with a directory, which cannot be read without seeking. */
export function isIndexedFormat(name: Format): boolean {
  return archiveFormat(name)?.readDirectory !== undefined;
}

/** Whether a file of this format can be opened, as members or as entries. */
export function isContainerFormat(name: Format): boolean {
  return definitionOf(name) !== undefined;
}

/** Every way of writing a run of members, each with the format that reads it. */
export function streamWriters(): (WriterDefinition & { format: StreamFormat })[] {
  return streamFormats().flatMap((format) => format.writers?.map((writer) => ({ ...writer, format })) ?? []);
}

/** All formats and variants that can be written, in the order of the registry. */
export function writables(): Writable<Compression['format']>[] {
  return formats.flatMap<Writable<Compression['format']>>(
    (format) => (format.kind === 'stream' ? format.writers : (format.writer ?? format.packer)) ?? [],
  );
}

/** The writer with this name. The caller must have checked that there is one. */
export function writerNamed(name: WriterFormat): WriterDefinition & { format: StreamFormat } {
  return streamWriters().filter((writer) => writer.name === name)[0];
}

/** The writer of the variant that has this header, or else the format's main writer. */
export function writerOf({ writers }: StreamFormat, header: Header | null): WriterDefinition | undefined {
  return writers?.find(({ wrote }) => header && wrote?.(header)) ?? writers?.[0];
}

/** The formats that have an ability, for a message: "gzip and zstd". */
export function formatsThat(ability: keyof StreamFormat): string {
  return listed(streamFormats().flatMap((format) => (format[ability] ? format.name : [])));
}

export function packers(): Packer[] {
  return archiveFormats().flatMap(({ packer }) => packer ?? []);
}

/** Undefined unless the name is that of an archive which is compressed as a whole, if at all. */
export function packerNamed(name: Compression['format'] | undefined): Packer | undefined {
  return packers().find((packer) => packer.name === name);
}

/** Undefined unless the name is that of an archive which writes its own file. */
export function archiveWriter(name: Compression['format'] | undefined): ArchiveFormat['writer'] {
  return archiveFormats().find(({ writer }) => name && writer?.name === name)?.writer;
}
