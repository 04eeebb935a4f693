/**
 * Identifies a file from its bytes, using the tests in the registry. The first bytes are tried first. Only if
 * they do not decide is the rest searched, since many formats merely embed compressed data.
 */
import { readBytes } from '../base/bytes/byte-source';
import { type Feed, readHead } from '../base/bytes/feed';
import { hex } from '../base/display';
import type { Format, Identity } from '../base/format';
import type { ReaderOptions } from '../base/options';
import {
  contentHeadSize,
  type Ends,
  type Probe,
  type Recognition,
  tailSize,
} from '../core/format/definition';
import { suffixOf } from '../core/names/file-names';
import { isOrdinaryText } from '../core/text/encoding';
import { identifyPlain, identifyPlainFile } from '../formats/foreign/plain';
import { identifyForeign } from '../formats/foreign/signatures';
import { isContainerFormat } from '../formats/lookup';
import { defaultFormat, formats } from '../formats/registry';

const hexOfByte = Array.from({ length: 256 }, (_, byte) => hex(byte, 2));

/** Identifies an input. An empty one counts as a file of the default format, truncated to nothing. */
export async function identify(feed: Feed, options: ReaderOptions): Promise<Identity> {
  const named = isNamedFormat(feed.name) && byName(await readHead(feed), feed.name);
  if (named) return named;
  // A few bytes decide the usual cases, so there is no need to wait for more from a slow pipe.
  const start = (await readBytes(feed, 0, 2)).toString('hex');
  if (defaultFormat.recognise?.signatures?.[0].startsWith(start)) return { format: defaultFormat.name };
  const signatures = formats
    .flatMap(({ recognise }) => recognise?.signatures ?? [])
    .filter((each) => each.startsWith(start));
  for (const length of [...new Set(signatures.map((each) => each.length / 2))].sort((a, b) => a - b)) {
    const signed = bySignature(await readBytes(feed, 0, length));
    if (signed) return signed;
  }
  const head = await readHead(feed);
  const leading = byStart(head, options);
  if (leading && isConclusive(leading)) return leading;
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

/** Identifies a whole file in memory, if its signature decides or it is nothing but text. */
export function identifyAtOnce(bytes: Buffer, name: string): Format | undefined {
  if (isNamedFormat(name)) return undefined;
  return bySignature(bytes)?.format ?? (isOnlyText(bytes) ? 'text' : undefined);
}

/** Identifies decoded content. */
export async function identifyContent(ends: Ends): Promise<Identity> {
  const head = await ends.first(contentHeadSize);
  const leading = byName(head, ends.name) ?? byStart(head, {});
  if (leading && isConclusive(leading)) return leading;
  return (await byTail({ head, leading, ends })) ?? leading ?? identifyWithoutSignature(head);
}

/** Identifies decoded content from its first 64 KiB alone. */
export function detectContent(head: Buffer): Format {
  return (byStart(head, {}) ?? identifyWithoutSignature(head)).format;
}

/**
 * Whether some content is nothing but text, which is the quick answer for most small files. All that only the costly tests
 * can find holds control characters.
 */
export function isOnlyText(content: Buffer, name?: string): boolean {
  return (
    isOrdinaryText(content) && !isNamedFormat(name) && !bySignature(content) && !identifyForeign(content)
  );
}

/** Returns the format of an archive that follows some text, judging from the last bytes alone. */
export async function archiveAfterText(tail: Buffer): Promise<Format | undefined> {
  return (await byTail({ head: Buffer.alloc(0), leading: { format: 'text' }, tail }))?.format;
}

function firstPassing(test: (recognition: Recognition) => boolean | undefined): Identity | undefined {
  const found = formats.find(({ recognise }) => recognise && test(recognise));
  return found && { format: found.name };
}

function isNamedFormat(name: string | undefined): boolean {
  return (
    name !== undefined &&
    formats.some(({ suffixes, recognise }) => recognise?.named && suffixOf(name) in suffixes)
  );
}

/** This test comes first, since data with no signature may start with that of another format by chance. */
function byName(head: Buffer, name: string | undefined): Identity | undefined {
  const found = formats.find(
    ({ suffixes, recognise }) => recognise?.named && suffixOf(name) in suffixes && recognise.named(head),
  );
  return found && { format: found.name };
}

function bySignature(head: Buffer): Identity | undefined {
  let start: string | undefined;
  const first = hexOfByte[head[0]];
  for (const { name, recognise } of formats) {
    for (const signature of recognise?.signatures ?? []) {
      if (signature.startsWith(first) && (start ??= head.toString('hex', 0, 32)).startsWith(signature))
        return { format: name };
    }
  }
  return undefined;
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
  for (const { name, recognise } of formats)
    if (recognise?.tail && (await recognise.tail(probe))) return { format: name };
  return undefined;
}

function identifyWithoutSignature(head: Buffer): Identity {
  return firstPassing(({ banner }) => banner?.(head, 'content', {})) ?? identifyPlain(head);
}

/** Whether the first bytes are conclusive. A program or an image may still have an archive after it. */
function isConclusive({ format, hidesContent }: Identity): boolean {
  return isContainerFormat(format) || hidesContent === true;
}
