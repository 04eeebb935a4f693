/** Finds where members and problems fall in a text document. */
import { asBuffer } from '../../base/bytes/byte-source';
import { grouped } from '../../base/display';
import type { Problem } from '../../base/problem';
import { maxListedProblems } from '../../core/decode/report';
import { type Event, fileStart } from '../../core/decode/step';
import type { MemberFile } from '../../core/read/member-file';
import { detectText } from '../../core/text/encoding';
import { firstState, type Part, SectionSplitter } from '../../core/text/sections';
import { lazy } from '../../platform/lazy/load';
import { notSearched } from '../search/texts/text-of';

/** The positions of members and problems, with lines and characters counted as VS Code does. */
export interface DocumentLayout {
  /** The number of the member that index 0 of the two arrays describes. */
  firstMember: number;
  lines: Uint32Array;
  characters: Uint32Array;
  problems: { problem: Problem; line: number; character: number }[];
}

export async function layOut(
  file: MemberFile,
  member: number | undefined,
  encoding: string,
  signal: AbortSignal,
): Promise<DocumentLayout> {
  const start = member === undefined ? fileStart : await file.memberStart(member, { signal });
  const cursor = new TextCursor(encoding);
  const lines: number[] = [];
  const characters: number[] = [];
  const problems: DocumentLayout['problems'] = [];

  const form = detectText(await file.sample(member, { signal }));
  const first = firstState(form);
  const splitter = new SectionSplitter(form.fixed, first);
  let change: Part | undefined;
  const findChange = (parts: Part[]): void => {
    change ??= parts.find(({ section }) => section.utf16 !== first.section.utf16);
  };

  const take = (event: Event): boolean => {
    if (event.type === 'content') {
      cursor.advance(event.bytes);
      findChange(splitter.push(event.bytes));
    } else if (event.type === 'member') {
      lines.push(cursor.line);
      characters.push(cursor.character);
    } else if (event.type === 'problem' && problems.length < maxListedProblems) {
      problems.push({ problem: event.problem, line: cursor.line, character: cursor.character });
    }
    return event.type === 'member-end' && member !== undefined;
  };
  await file.stream.startPass({ start }).run(take, { signal });
  findChange(splitter.finish());
  if (change)
    problems.unshift({ problem: mixedText(start.contentOffset + change.offset), line: 0, character: 0 });
  return {
    firstMember: start.member,
    lines: Uint32Array.from(lines),
    characters: Uint32Array.from(characters),
    problems,
  };
}

/** Makes the warning for text that changes its encoding, since VS Code decodes a whole document in one. */
function mixedText(contentOffset: number): Problem {
  const message =
    `The text changes to or from UTF-16 at offset ${grouped(contentOffset)}. A text editor shows a part of it ` +
    'garbled, and its Find misses that part. The viewer in the overview shows and searches all of it.';
  return notSearched(message, contentOffset);
}

/** Follows a position as VS Code counts it: LF, CRLF and a lone CR all end a line, and a BOM takes no room. */
class TextCursor {
  line = 0;
  character = 0;

  private readonly decoder: { write(bytes: Buffer): string };
  private afterCr = false;

  constructor(encoding: string) {
    const iconv = lazy('iconv');
    this.decoder = iconv.getDecoder(iconv.encodingExists(encoding) ? encoding : 'utf8');
  }

  advance(bytes: Uint8Array): void {
    const text = this.decoder.write(asBuffer(bytes));
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 0x0d || (code === 0x0a && !this.afterCr)) this.line++;
      this.character = code === 0x0d || code === 0x0a ? 0 : this.character + 1;
      this.afterCr = code === 0x0d;
    }
  }
}
