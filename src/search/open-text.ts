import { type Input, openInput } from '../io/input';
import { decodeStreamRange, sampleStream } from '../members/decode-range';
import { MemberFile } from '../members/member-file';
import { MemberStream } from '../members/member-stream';
import type { DecodeOptions, ReaderOptions } from '../options';
import { detectText, loadCodec } from '../text/encoding';
import type { Text } from './search-blocks';

export interface TextOptions extends DecodeOptions, ReaderOptions {
  /** Such as `utf8`, `utf16le` or `shiftjis`. By default it is detected. */
  encoding?: string;
}

/** The content of a compressed input, or a plain input as it is. */
export async function openText(
  input: Input,
  options: TextOptions,
): Promise<Text & { close(): Promise<void> }> {
  if (options.encoding !== undefined) loadCodec(options.encoding);
  const opened = await openInput(input, options.signal);
  try {
    if (opened.source) {
      const file = await MemberFile.open(opened.source, options, 'or plain');
      const form = detectText(await file.sample(undefined, options), options.encoding);
      return { form, chunks: file.chunks({}, options), kind: kindOf(file), close: () => file.close() };
    }
    const stream = await MemberStream.open(opened.feed, options, 'or plain');
    const form = detectText(await sampleStream(stream, options), options.encoding);
    return {
      form,
      chunks: decodeStreamRange(stream, {}, options),
      kind: 'stream',
      close: () => opened.close(),
    };
  } catch (error) {
    await opened.close();
    throw error;
  }
}

export function kindOf(file: MemberFile): Text['kind'] {
  return file.stream.isLarge ? 'large' : 'small';
}
