/** Makes a text of a small file or entry that has been decoded into memory. */
import { tailSize } from '../../../core/format/definition';
import { detectText } from '../../../core/text/encoding';
import { isContainerFormat } from '../../../formats/lookup';
import { archiveAfterText, identifyContent, isOnlyText } from '../../../open/detect';
import type { SmallContent } from '../../../open/small/open-small';
import { checkName } from './refusals';
import { type OpenText, textInMemory } from './text-of';
import type { OnProblem, Options } from './types';

/** Resolves to undefined if the content is, or ends with, anything that must be opened, or if its lines may end with CRs. */
export async function textOfSmall(
  small: Pick<SmallContent, 'content' | 'reopen'> & { name?: string },
  { encoding, signal }: Options,
  onProblem: OnProblem,
): Promise<OpenText | undefined> {
  const { content, name } = small;
  const options = { signal, onProblem };
  if (encoding === undefined && isOnlyText(content, name))
    return textInMemory(content, 'ordinary', small.reopen, options);
  const identity = await identifyContent({
    name,
    first: (length) => Promise.resolve(content.subarray(0, length)),
  });
  if (isContainerFormat(identity.format) || identity.hidesContent) return undefined;
  const form = detectText(content, encoding);
  if (form.lineEnd === '\r' || (await archiveAfterText(content.subarray(-tailSize)))) return undefined;
  checkName(name, identity, onProblem);
  return textInMemory(content, form, small.reopen, options);
}
