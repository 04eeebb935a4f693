/** The JSON that `list` and `verify` print. Other programs rely on its keys, so they must not change. */
import type { Problem, Report } from '../src';
import { hex } from '../src/base/display';
import type { ListedMember } from '../src/operations/read/list';

/** Makes JSON that is safe on a terminal. `JSON.stringify` leaves C1 controls and bidi marks unescaped. */
export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${hex(character.charCodeAt(0), 4)}`,
  );
}

export function memberJson({ header, sum, isSkippable, warc, ...facts }: ListedMember): object {
  return {
    number: facts.number,
    offset: facts.offset,
    compressedSize: facts.compressedSize,
    size: facts.size,
    name: header?.name ?? null,
    comment: header?.comment ?? null,
    mtime: header?.mtime ?? null,
    os: header?.os ?? null,
    crc32: null,
    [sum.key]: sum.text,
    blockCheck: sum.ofBlocks,
    skippable: isSkippable,
    status: facts.status,
    warc: warc && { type: warc.type, url: warc.url, httpStatus: warc.httpStatus },
  };
}

export function reportJson(report: Report): object {
  const { format, size, memberCount, entryCount, layerCount, padding, problems, innerProblems } = report;
  return {
    format,
    size,
    memberCount,
    entryCount,
    layerCount,
    padding: padding || undefined,
    problems: problems.map(problemJson),
    innerProblems: innerProblems?.map(problemJson),
  };
}

function problemJson(problem: Problem): object {
  const { kind, severity, offset, length, member, entry, message, expected, actual } = problem;
  return { kind, severity, offset, length, member, entry, message, expected, actual };
}

/** A file that could not be read at all still gets its object, with a problem that says why. */
export function unreadableJson(message: string): object {
  const problem = { kind: 'unreadable', severity: 'error', offset: 0, length: 0, member: null, message };
  return { format: 'unknown', size: 0, memberCount: 0, problems: [problem] };
}
