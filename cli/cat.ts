import { fstatSync } from 'node:fs';
import { catChunks, type CatOptions } from '../src/operations/read/cat';
import { complain, type ExitStatus, inputOf, nameOf, print, progressOf, reportingProblems } from './terminal';

const endings = {
  cut: 'was cut short; following it from its start',
  replaced: 'was replaced or rotated; following the new file',
  deleted: 'was deleted or rotated away; waiting for a new file of that name',
};

export function catFile(file: string, flags: CatOptions): Promise<ExitStatus> {
  // A pager at the other end of a pipe shares the terminal, so progress is shown only when writing to a file.
  const onProgress = fstatSync(process.stdout.fd).isFile() ? progressOf(nameOf(file)) : undefined;
  const onEnding: CatOptions['onEnding'] = (ending) => complain(`${nameOf(file)} ${endings[ending]}`);
  return reportingProblems(file, async (onProblem) => {
    for await (const chunk of catChunks(inputOf(file), { ...flags, onProblem, onProgress, onEnding }))
      await print(chunk);
  });
}
