/** Runs a command on each of its files. */
import { GzlensError } from '../src';
import { misuse } from '../src/base/errors';
import { complain, type ExitStatus, exitStatus, nameOf, worse } from './terminal';

/** With no file a command reads standard input, unless that is a terminal, where it would only seem to hang. */
export function orStandardInput(files: string[]): string[] {
  if (files.length > 0) return files;
  if (process.stdin.isTTY) throw misuse('Give a file, or pipe one in; --help shows how');
  return ['-'];
}

/** A file that fails is reported, and does not stop the others. Returns the worst status. */
export async function eachFile(
  files: string[],
  work: (file: string) => Promise<ExitStatus>,
): Promise<ExitStatus> {
  if (files.length === 1) return work(files[0]);
  let status: ExitStatus = exitStatus.fine;
  for (const file of files) {
    try {
      status = worse(status, await work(file));
    } catch (error) {
      if (!(error instanceof GzlensError)) throw error;
      const name = nameOf(file);
      complain(error.message.includes(name) ? error.message : `${name}: ${error.message}`);
      status = exitStatus.error;
    }
  }
  return status;
}
