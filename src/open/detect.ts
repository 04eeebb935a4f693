/**
 * Decides what a file is from its bytes, by the tests in the registry. The start counts first. Only a file that it
 * does not settle is looked through for data behind other bytes, since many formats merely hold such data.
 */
import { readBytes } from '../base/bytes/byte-source';
import { type Feed, readHead } from '../base/bytes/feed';
import type { Format, Identity } from '../base/format';
import type { ReaderOptions } from '../base/options';
import {
  contentHeadSize,
  type Ends,
  type Probe,
  type Recognition,
  tailSize,
} from '../core/format/definition';
import { identifyPlain, identifyPlainFile } from '../formats/foreign/plain';
import { identifyForeign } from '../formats/foreign/signatures';
import { isContainerFormat } from '../formats/lookup';
import { defaultFormat, formats } from '../formats/registry';

/** What an input is. An empty one counts as a file of the default format that was cut before its first byte. */
export async function identify(feed: Feed, options: ReaderOptions): Promise<Identity> {
  // A few bytes settle the usual cases, so a slow pipe is not waited for.
  const start = (await readBytes(feed, 0, 2)).toString('hex');
  if (defaultFormat.recognise?.signatures?.[0].startsWith(start)) return { format: defaultFormat.name };
  const signed = bySignature(await readBytes(feed, 0, 4));
  if (signed) return signed;
  const head = await readHead(feed);
  const leading = byStart(head, options);
  if (leading && isFinal(leading)) return leading;
  const { size } = feed;
  const length = Math.min(size ?? 0, tailSize);
  const tail = size === undefined ? undefined : await readBytes(feed, size - length, length);
  const first = (count: number): Promise<Buffer> => readBytes(feed.present ?? feed, 0, count);
  return (
    (await byTail({ head, leading, ...(tail ? { tail } : { ends: { first } }) })) ??
    leading ??
    firstPassing(({ banner }) => banner?.(head, 'file', options)) ??
    identifyPlainFile(head, tail)
  );
}

/** What decoded content is. */
export async function identifyContent(ends: Ends): Promise<Identity> {
  const head = await ends.first(contentHeadSize);
  const leading = byStart(head, {});
  if (leading && isFinal(leading)) return leading;
  return (await byTail({ head, leading, ends })) ?? leading ?? identifyUnsigned(head);
}

/** What decoded content is, as far as its first 64 KiB tell. */
export function detectContent(head: Buffer): Format {
  return (byStart(head, {}) ?? identifyUnsigned(head)).format;
}

/** The archive that some text ends with, judged from its last bytes alone. */
export async function archiveAfterText(tail: Buffer): Promise<Format | undefined> {
  return (await byTail({ head: Buffer.alloc(0), leading: { format: 'text' }, tail }))?.format;
}

function firstPassing(test: (recognition: Recognition) => boolean | undefined): Identity | undefined {
  const found = formats.find(({ recognise }) => recognise && test(recognise));
  return found && { format: found.name };
}

function bySignature(head: Buffer): Identity | undefined {
  const start = head.toString('hex', 0, 32);
  return firstPassing(({ signatures }) => signatures?.some((signature) => start.startsWith(signature)));
}

function byStart(head: Buffer, options: ReaderOptions): Identity | undefined {
  return (
    bySignature(head) ??
    firstPassing(({ header }) => header?.(head)) ??
    identifyForeign(head) ??
    firstPassing(({ trial }) => trial?.(head, options))
  );
}

async function byTail(probe: Probe): Promise<Identity | undefined> {
  for (const { name, recognise } of formats) if (await recognise?.tail?.(probe)) return { format: name };
  return undefined;
}

function identifyUnsigned(head: Buffer): Identity {
  return firstPassing(({ banner }) => banner?.(head, 'content', {})) ?? identifyPlain(head);
}

/** Whether the start settles it. A program or an image may still have an archive after it. */
function isFinal({ format, hidesContent }: Identity): boolean {
  return isContainerFormat(format) || hidesContent === true;
}
