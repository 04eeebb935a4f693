import { misuse } from '../src/base/errors';
import { oncePerWhole } from '../src/open/parts/open-whole';
import { onePathEach } from '../src/open/rotated/listing';
import { catChunks, type CatOptions } from '../src/operations/read/cat';
import { eachFile, orStandardInput } from './each-file';
import {
  complain,
  type ExitStatus,
  inputOf,
  isOutputAFile,
  nameOf,
  print,
  progressOf,
  reportingProblems,
} from './terminal';

const endings = {
  cut: 'was cut short; following it from its start',
  replaced: 'was replaced or rotated; following the new file',
  deleted: 'was deleted or rotated away; waiting for a new file of that name',
};

export async function catFiles(given: string[], flags: CatOptions): Promise<ExitStatus> {
  const named = orStandardInput(given);
  const files = named.length === 1 ? named : flags.rotated ? onePathEach(named) : await oncePerWhole(named);
  if (flags.follow && files.length > 1) throw misuse('--follow takes one file');
  return eachFile(files, (file) => catFile(file, flags));
}

function catFile(file: string, flags: CatOptions): Promise<ExitStatus> {
  // A pager at the other end of a pipe shares the terminal, so progress is shown only when writing to a file.
  const onProgress = isOutputAFile() ? progressOf(nameOf(file)) : undefined;
  const onEnding: CatOptions['onEnding'] = (ending) => complain(`${nameOf(file)} ${endings[ending]}`);
  return reportingProblems(file, async (onProblem) => {
    for await (const chunk of catChunks(inputOf(file), { ...flags, onProblem, onProgress, onEnding }))
      await print(chunk);
  });
}
