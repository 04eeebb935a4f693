import { readFileSync } from 'node:fs';
import { GzlensError, type Problem } from '../../src';
import { visible } from '../../src/base/display';
import { misuse } from '../../src/base/errors';
import { oncePerWhole } from '../../src/open/parts/open-whole';
import { onePathEach } from '../../src/open/rotated/listing';
import { searchTexts } from '../../src/operations/search/search';
import { checkLogOptions } from '../../src/operations/search/search-log';
import { looksBasic } from '../../src/operations/patterns/javascript';
import { type Syntax, translatePatterns } from '../../src/operations/patterns/patterns';
import { filesBelow, isFolder } from '../../src/platform/files/files-below';
import { isStandardOutput } from '../../src/platform/files/standard-streams';
import { explain } from '../../src/platform/files/system-error';
import { expandWildcards } from '../../src/platform/files/wildcards';
import { nameFilter } from '../name-rules';
import { complain, complainOf, inputOf, isOutputAFile } from '../terminal';
import type { GrepFlags } from './flags';
import { Printer } from './printer';

/** These exit statuses are those of grep. */
export const grepStatus = { found: 0, notFound: 1, error: 2 } as const;

/** @param first The pattern, unless flags give the patterns. Then it is the first file. */
export async function grep(first: string | undefined, others: string[], flags: GrepFlags): Promise<number> {
  const hasFlagged = (flags.regexp ?? flags.file) !== undefined;
  if (!hasFlagged && first === undefined) throw misuse('grep needs a pattern; see gzlens grep --help');
  const words = first === undefined ? [] : [first];
  const given = hasFlagged ? [...(flags.regexp ?? []), ...(flags.file ?? []).flatMap(patternsIn)] : words;
  const firstFiles = !hasFlagged ? [] : process.platform === 'win32' ? words.flatMap(expandWildcards) : words;
  const syntax = syntaxOf(flags);
  const { ignoreCase, wordRegexp: wholeWord, lineRegexp: wholeLine } = flags;
  const patterns = translatePatterns(given, { syntax, ignoreCase, wholeWord, wholeLine });
  const textsOf = searchTexts(patterns.query);
  checkLogOptions(flags);
  for (const warning of patterns.warnings) complain(`warning: ${warning}`);

  const outcome = { found: false, failed: false };
  const fail = (error: unknown, file = ''): void => {
    if (!(error instanceof GzlensError) || error.code === 'invalid-argument') throw error;
    const lacksName = error.code === 'damaged' || error.code === 'too-large';
    if (lacksName) complain(`${visible(file)}: ${error.message}`);
    else if (flags.messages) complain(error.message);
    outcome.failed = true;
  };
  const { files, areMany } = await filesOf([...firstFiles, ...others], flags, fail);
  const printer = new Printer(flags, patterns);
  let file = '';
  const onProblem = (problem: Problem): void => {
    complainOf(file, problem);
    if (problem.severity === 'error') outcome.failed = true;
  };
  const options = { ...flags, onProblem, mayBlock: true, byEntry: isRecursive(flags) };
  for (file of files) {
    try {
      for await (const text of textsOf(inputOf(file), options)) {
        if (!(await printer.search(text, file === '-' ? '(standard input)' : file, areMany))) continue;
        if (flags.quiet) return grepStatus.found;
        outcome.found = true;
      }
    } catch (error) {
      fail(error, file);
    }
  }
  if (!outcome.found && !flags.quiet && syntax === 'javascript' && given.some(looksBasic))
    complain(
      "hint: patterns are JavaScript's, where \\| \\( \\{ \\+ \\? and \\< are plain characters; -G reads them as grep does",
    );
  return outcome.failed ? grepStatus.error : outcome.found ? grepStatus.found : grepStatus.notFound;
}

function syntaxOf({ fixedStrings, basicRegexp, extendedRegexp, perlRegexp }: GrepFlags): Syntax {
  return fixedStrings
    ? 'fixed'
    : basicRegexp
      ? 'basic'
      : extendedRegexp
        ? 'extended'
        : perlRegexp
          ? 'perl'
          : 'javascript';
}

function isRecursive({ recursive, dereferenceRecursive }: GrepFlags): boolean {
  return (recursive ?? dereferenceRecursive) === true;
}

/** Lines are matched without their CR, so a pattern loses its own too. */
function patternsIn(file: string): string[] {
  try {
    const bytes = readFileSync(file === '-' ? 0 : file);
    const lines = bytes
      .toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8')
      .replace(/^\ufeff/, '')
      .split(/\r?\n/);
    return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
  } catch (error) {
    throw explain(error, 'read', file);
  }
}

async function filesOf(
  given: string[],
  flags: GrepFlags,
  onError: (error: unknown) => void,
): Promise<{ files: string[]; areMany: boolean }> {
  const takesFile = nameFilter(flags.nameRules);
  const takesFolder = nameFilter(flags.excludeDir?.map((glob) => ({ glob, includes: false })));
  const onLoop = (path: string): void => {
    if (flags.messages) complain(`${visible(path)}: warning: it leads back to a folder around it`);
  };
  // Output that is redirected into the folder would be searched too, and might never end.
  const mayMeetOutput = isOutputAFile();
  const below = (folder: string): string[] =>
    [
      ...filesBelow(folder, {
        followsLinks: flags.dereferenceRecursive,
        takesFile,
        takesFolder,
        onError,
        onLoop,
      }),
    ]
      .filter((path) => !mayMeetOutput || !isStandardOutput(path))
      .map((path) => (path === '-' ? './-' : path));
  if (given.length === 0 && !isRecursive(flags)) return { files: ['-'], areMany: false };

  const folders = new Set(isRecursive(flags) ? given.filter((path) => path !== '-' && isFolder(path)) : []);
  const takesGiven = (path: string): boolean =>
    path === '-' || (isFolder(path) ? takesFolder : takesFile)(path);
  const hasRules = (flags.nameRules ?? flags.excludeDir) !== undefined;
  const found =
    given.length === 0
      ? below('')
      : (hasRules ? given.filter(takesGiven) : given).flatMap((path) =>
          folders.has(path) ? below(path) : path,
        );
  const files = flags.rotated ? onePathEach(found) : await oncePerWhole(found);
  // Several paths that stand for one file or one log count as one.
  const namedCount = given.length - (found.length - files.length);
  return { files, areMany: given.length === 0 || folders.size > 0 || namedCount > 1 };
}
