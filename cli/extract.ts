/** The commands that write out a part of one file. */
import { extract, GzlensError, type MemberChoice, saveContent, saveMembers } from '../src';
import { type OutputFlags, writing } from './output';
import { type ExitStatus, inputOf, reportingProblems } from './terminal';

interface Flags extends OutputFlags {
  members?: MemberChoice;
  entry?: string[];
}

export function extractFile(file: string, flags: Flags): Promise<ExitStatus> {
  if (flags.output === '-')
    throw new GzlensError('invalid-argument', 'extract writes to a folder; cat writes to standard output');
  return reportingProblems(file, (onProblem) =>
    writing(flags, 'content', (_, task) =>
      extract(inputOf(file), flags.output, { ...flags, ...task, entries: flags.entry, onProblem }),
    ),
  );
}

export function saveContentOf(file: string, flags: Flags): Promise<ExitStatus> {
  return reportingProblems(file, (onProblem) =>
    writing(flags, 'content', (target, task) =>
      saveContent(inputOf(file), target, { ...flags, ...task, onProblem }),
    ),
  );
}

export function saveMembersOf(file: string, flags: Flags): Promise<ExitStatus> {
  return reportingProblems(file, (onProblem) =>
    writing(flags, 'compressed', (target, task) =>
      saveMembers(inputOf(file), target, { ...flags, ...task, onProblem }),
    ),
  );
}
