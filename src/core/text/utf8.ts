/** Reads text that is UTF-8 in some places and Windows-1252 in others, as a log with several writers is. */
import { isUtf8 } from '../../platform/buffer';

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Node 20's TextDecoder gets these wrong. */
const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** In bytes read as Latin-1, this matches a valid multi-byte UTF-8 character, or a byte from 0x80 to 0x9f. */
const characters =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\x9f]/g;

/** The last letter of a Windows-1252 word and its punctuation can be valid UTF-8 by chance, as in `Spaß“`. */
const endOfWord = /^[A-Za-z][\xc6-\xff][\x85\x91-\x94\x96\x97\x99\xa0\xab\xae\xbb]+$/;

/** @param mayBeCut Whether the line can end in the middle of a character. */
export function decodeUtf8(bytes: Buffer, mayBeCut = false): string {
  const text = bytes.toString('utf8');
  if (!text.includes('\ufffd') || isUtf8(mayBeCut ? withoutCutCharacter(bytes) : bytes)) return text;
  return decodeMixed(bytes);
}

/** Reads a line as Windows-1252, but keeps its valid UTF-8 characters, so that a search still finds them. */
export function decodeMixed(bytes: Buffer): string {
  const text = bytes.toString('latin1');
  const bytewise = (byte: string): string => windows1252.charAt(byte.charCodeAt(0) - 0x80) || byte;
  return text.replace(characters, (found: string, at: number) =>
    found.length === 1 || endOfWord.test(text.charAt(at - 1) + found)
      ? Array.from(found, bytewise).join('')
      : bytes.toString('utf8', at, at + found.length),
  );
}

/** How many bytes from `offset` on gave `text`, which one of the decoders above made of them. */
export function storedSize(text: string, bytes: Buffer, offset: number): number {
  const encoded = Buffer.from(text);
  if (encoded.equals(bytes.subarray(offset, offset + encoded.length))) return encoded.length;
  let end = offset;
  for (let at = 0; at < encoded.length;) {
    const size = characterSize(encoded[at]);
    end += encoded[at] === bytes[end] && encoded[at + 1] === bytes[end + 1] ? size : 1;
    at += size;
  }
  return end - offset;
}

/** The length of the UTF-8 character that starts with this byte. */
export function characterSize(lead: number): number {
  return lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc2 ? 2 : 1;
}

/**
 * Drops a last UTF-8 character that lacks some of its bytes.
 * @param isSurelyCut Whether to drop a lone lead byte too, which is otherwise more likely a Latin-1 letter.
 */
export function withoutCutCharacter(bytes: Buffer, isSurelyCut = bytes.length >= 64 * 1024): Buffer {
  let lead = bytes.length - 1;
  while (lead > 0 && lead > bytes.length - 4 && (bytes[lead] & 0xc0) === 0x80) lead--;
  const present = bytes.length - lead;
  return present < characterSize(bytes[lead]) && (present > 1 || isSurelyCut)
    ? bytes.subarray(0, lead)
    : bytes;
}
