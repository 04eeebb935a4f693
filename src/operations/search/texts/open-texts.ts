/** Finds the texts in an input: its content, or that of each entry, through every container inside. */
import { MemberFile } from '../../../core/read/member-file';
import { loadCodec } from '../../../core/text/encoding';
import { formatKind } from '../../../formats/abilities';
import { isContainerFormat } from '../../../formats/lookup';
import { Container, identifyFile } from '../../../open/container';
import { openStream } from '../../../open/open-stream';
import { openWhole } from '../../../open/parts/open-whole';
import { openRotated } from '../../../open/rotated/open-set';
import { openSmall } from '../../../open/small/open-small';
import type { Input } from '../../../platform/files/input';
import { textsIn } from './in-container';
import { textOfSmall } from './in-memory';
import { textsOfPipe } from './in-pipe';
import { checkName } from './refusals';
import { textOfFile } from './text-of';
import type { Options, Texts } from './types';

/** Yields the texts of an input. Each can be read until the next is asked for. A plain input is one text. */
export async function* openTexts(input: Input, options: Options): Texts {
  if (options.encoding !== undefined) loadCodec(options.encoding);
  if (options.rotated) return yield* textsOfSet(await openRotated(input, options), options);
  const small = await openSmall(input, options);
  const text = small && (await textOfSmall(small, options, options.onProblem));
  if (text) {
    yield Object.assign(text, { layers: 0 });
    return;
  }
  const opened = await openWhole(input, options.signal);
  let file: MemberFile | undefined;
  try {
    const stream = await openStream(opened.feed, options, 'or plain');
    if (!opened.source && !stream.directory) return yield* textsOfPipe(stream, options);
    file = await MemberFile.ofStream(stream, opened.source);
    if (isContainerFormat(stream.format)) return yield* textsIn(new Container(file), { layers: 0 }, options);
    if (formatKind(stream.format) === 'unknown')
      checkName(opened.file?.path, await identifyFile(file), options.onProblem);
    yield { layers: 0, ...(await textOfFile(file, options)) };
  } finally {
    await file?.close();
    await opened.close();
  }
}

async function* textsOfSet(file: MemberFile, options: Options): Texts {
  try {
    yield* textsIn(new Container(file), { layers: 0 }, options);
  } finally {
    await file.close();
  }
}
