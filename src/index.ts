export type { EntryFacts, EntryType } from './base/entry';
export type { ExtractedFile } from './operations/extract/unpacker';
export { adler32, crc32 } from './codecs/checksums/checksums';

export { DamageError, type ErrorCode, GzlensError } from './base/errors';
export type { Format, WriterFormat } from './base/format';
export type { Header, HeaderOptions, Subfield, ZlibHeader, ZstdHeader } from './base/header';

export type { ByteSource } from './base/bytes/byte-source';
export type { Input, SeekableInput } from './platform/files/input';
export type { Output } from './platform/output/output';
export type { MemberChoice } from './base/member-choice';
export type { Content, LineOptions, ReadOptions } from './operations/read/content';
export { readMembers, type StreamedMember } from './operations/read/read-members';
export type { Reader } from './operations/read/reader';
export type { Report } from './core/decode/report';
export type { MemberFacts } from './core/decode/step';
export { verify, type VerifyOptions } from './operations/read/verify';
export { compressBytes, decompress } from './operations/write/one-call';
export { cat, type CatOptions } from './operations/read/cat';
export type { OpenOptions } from './open/open-stream';
export { type CompressedFile, type Entry, type Member, open } from './operations/read/open';
export type {
  CompressionOptions,
  DecodeOptions,
  Engine,
  Progress,
  ReaderOptions,
  Strategy,
  TaskOptions,
} from './base/options';
export type { MemberStatus, Problem, ProblemKind } from './base/problem';
export { recover, type RecoverOptions } from './operations/write/recover';
export type { RecoveredPart, Recovery } from './core/write/recovery';
export type { Query } from './operations/search/query';
export { search, type SearchOptions } from './operations/search/search';
export type { FoundLine } from './operations/search/select-lines';
export type { Line } from './core/text/lines';
export { compress, type CompressOptions } from './operations/write/compress';
export type { Compression } from './core/write/compression';
export { concatenate, type ConcatenateOptions, type Concatenation } from './operations/write/concatenate';
export { extract, type ExtractOptions } from './operations/extract/extract';
export { type Saved, saveContent, saveMembers, type SaveOptions } from './operations/write/save';

export { createWriter, type Writer, type WriterOptions } from './operations/write/writer';
export { editZip, type EntryContent, type ZipEdit, type ZipEditOptions } from './operations/zip/edit';
export type { EntryOptions } from './formats/zip/write/new-record';
export { createZipWriter, type ZipWriter, type ZipWriterOptions } from './operations/zip/writer';
