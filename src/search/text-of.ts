/** Makes content ready to be searched: its bytes, and the kind of text that they are. */
import { decodeStreamRange, formOfStream } from '../members/decode-range';
import type { MemberFile } from '../members/member-file';
import type { MemberStream } from '../members/member-stream';
import type { DecodeOptions } from '../options';
import type { Text } from './search-blocks';

type Options = DecodeOptions & { encoding?: string };

export function kindOf(file: MemberFile): Text['kind'] {
  return file.stream.isLarge ? 'large' : 'small';
}

export async function textOfFile(file: MemberFile, options: Options): Promise<Text> {
  return {
    form: await file.form({ encoding: options.encoding }, options),
    chunks: file.chunks({}, options),
    kind: kindOf(file),
  };
}

/** For a stream that cannot seek, which is searched as it comes. */
export async function textOfStream(stream: MemberStream, options: Options): Promise<Text> {
  const form = await formOfStream(stream, options, options.encoding);
  return { form, chunks: decodeStreamRange(stream, {}, options), kind: 'stream' };
}
