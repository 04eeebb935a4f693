/** Content as VS Code's text documents need it: whole, within a limit, and with positions counted its way. */
import { asBuffer } from '../src/base/bytes/byte-source';
import { grouped } from '../src/base/display';
import { GzlensError } from '../src/base/errors';
import type { Problem } from '../src/base/problem';
import { ignoreProblem } from '../src/core/decode/damage';
import { toProblem } from '../src/core/decode/faults';
import { maxListedProblems } from '../src/core/decode/report';
import { fileStart } from '../src/core/decode/step';
import type { MemberFile } from '../src/core/read/member-file';
import { detectText } from '../src/core/text/encoding';
import { firstState, type Part, SectionSplitter } from '../src/core/text/sections';
import { lazy } from '../src/platform/lazy/load';
import type { DocumentLayout } from './protocol';

export async function measure(
  file: MemberFile,
  member: number | undefined,
  limit: number,
  signal: AbortSignal,
): Promise<number | null> {
  const { scan } = file;
  const first = member === undefined ? 0 : (await file.memberStart(member, { signal })).contentOffset;
  const ended = (): boolean => member !== undefined && scan.members.count >= member;
  await scan.until(() => ended() || scan.report.size - first > limit, { signal });
  const size = member !== undefined && ended() ? scan.members.get(member).size : scan.report.size - first;
  return size > limit ? null : size;
}

export async function readDocument(
  file: MemberFile,
  member: number | undefined,
  limit: number,
  signal: AbortSignal,
): Promise<Uint8Array> {
  const size = await measure(file, member, limit, signal);
  if (size === null) throw overDocumentLimit(limit);
  // An array of its own and of the exact size, since a message carries a view's whole buffer.
  const bytes = new Uint8Array(size);
  let filled = 0;
  for await (const chunk of file.chunks({ member, length: size }, { signal, onProblem: ignoreProblem })) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

export function overDocumentLimit(limit: number): GzlensError {
  const mebibytes = grouped(Math.round(limit / 2 ** 20));
  return new GzlensError('too-large', `The content is larger than the document limit of ${mebibytes} MiB`);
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

  const pass = file.stream.startPass({ start });
  try {
    while (!pass.done) {
      signal.throwIfAborted();
      await pass.advance((event) => {
        if (event.type === 'content') {
          cursor.advance(event.bytes);
          findChange(splitter.push(event.bytes));
        } else if (event.type === 'member') {
          lines.push(cursor.line);
          characters.push(cursor.character);
        } else if (event.type === 'problem' && problems.length < maxListedProblems) {
          problems.push({ problem: event.problem, line: cursor.line, character: cursor.character });
        } else if (event.type === 'member-end' && member !== undefined) {
          pass.close();
        }
        return false;
      });
    }
  } finally {
    pass.close();
  }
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

/** VS Code decodes a whole document in one encoding. */
function mixedText(contentOffset: number): Problem {
  const message =
    `The text changes to or from UTF-16 at offset ${grouped(contentOffset)}. A text editor shows a part of it ` +
    'garbled, and its Find misses that part. The viewer in the overview shows and searches all of it.';
  return toProblem({ kind: 'not-searched', offset: 0, length: 0, message }, null, contentOffset);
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
