import type { InflaterFactory } from '../deflate/inflater';
import { PakoInflater } from '../deflate/pako-inflater';
import { detectFormat, unknownFormat } from '../detect';
import { DamageError, GzlensError } from '../errors';
import type { Format } from '../format';
import { GzipDecoder } from '../gzip/decoder';
import type { Feed } from '../io/feed';
import type { Problem } from '../problem';
import { Pass } from './pass';
import { fileStart, type MemberStart } from './step';

/** Compressed bytes in a known format: a run of members whose contents join. */
export interface MemberStream {
  readonly format: 'gzip';
  readonly feed: Feed;
  startPass(start?: MemberStart): Pass;
}

/** The input is in a format that cannot be read. */
export class FormatError extends DamageError {
  constructor(
    readonly format: Format,
    problem: Problem,
  ) {
    super(problem);
  }
}

export async function openMemberStream(feed: Feed): Promise<MemberStream> {
  const createInflater: InflaterFactory = () => new PakoInflater();
  const format = await detectFormat(feed, createInflater);
  if (format !== 'gzip') throw new FormatError(format, unknownFormat(format, feed.size ?? 0));
  return {
    format,
    feed,
    startPass: (start = fileStart) => new Pass(new GzipDecoder(feed, start, createInflater)),
  };
}

export function noSuchMember(number: number, count: number): GzlensError {
  return new GzlensError('not-found', `There is no member ${number}: the file has ${count}`);
}
