/** Handles the process's standard streams, its signals and its exit status. */
import { fstatSync } from 'node:fs';
import { constants } from 'node:os';
import { DamageError, type Input, type Problem, type Progress, type Report } from '../src';
import { visible } from '../src/base/display';
import { explain, systemCode } from '../src/platform/files/system-error';
import { BatchedOutput } from './batched-output';

/** These exit statuses are those of gzip. */
export const exitStatus = { fine: 0, error: 1, warning: 2 } as const;
export type ExitStatus = (typeof exitStatus)[keyof typeof exitStatus];

const progressDelay = 500;
const waitNoticeDelay = 2000;
const progressInterval = 100;
let progressShown = false;
let hasWarned = false;
let readsInput = false;
let interruption: AbortController | undefined;
const output = new BatchedOutput();

export function worse(a: ExitStatus, b: ExitStatus): ExitStatus {
  return a === exitStatus.error || b === exitStatus.fine ? a : b;
}

export function statusOf({ errorCount, warningCount }: Report): ExitStatus {
  return errorCount > 0 ? exitStatus.error : warningCount > 0 ? exitStatus.warning : exitStatus.fine;
}

export function inputOf(file: string): Input {
  readsInput ||= file === '-';
  return file === '-' ? process.stdin : file;
}

export function nameOf(file: string): string {
  return file === '-' ? 'standard input' : visible(file);
}

/** Writes to standard output, and resolves once the data is no longer needed. */
export async function print(data: Uint8Array | string): Promise<void> {
  if (process.stdout.isTTY) clearProgress();
  await output.write(data);
}

export function flushOutput(): Promise<void> {
  return output.flush();
}

export function isOutputAFile(): boolean {
  return fstatSync(process.stdout.fd).isFile();
}

export function complain(message: string): void {
  output.send();
  clearProgress();
  process.stderr.write(`gzlens: ${message}\n`);
}

/** Prints a warning, and makes a command that otherwise succeeds exit with the warning status. */
export function warn(message: string): void {
  complain(`warning: ${message}`);
  hasWarned = true;
}

const advice: Partial<Record<Problem['kind'], string>> = {
  'needs-password': ': set GZLENS_PASSWORD',
  'no-timestamps': ' (see --time-format)',
  'ambiguous-dates': ' (see --time-format)',
  'needs-dictionary': ' (see --dictionary)',
};

export function complainOf(file: string, { kind, severity, message }: Problem): void {
  complain(`${nameOf(file)}: ${severity === 'warning' ? 'warning: ' : ''}${message}${advice[kind] ?? ''}`);
}

/** Prints each problem that `work` meets in a file, and returns the exit status of the worst. */
export async function reportingProblems(
  file: string,
  work: (onProblem: (problem: Problem) => void) => Promise<unknown>,
): Promise<ExitStatus> {
  let status: ExitStatus = exitStatus.fine;
  const onProblem = (problem: Problem): void => {
    complainOf(file, problem);
    status = worse(status, exitStatus[problem.severity]);
  };
  try {
    await work(onProblem);
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
    onProblem(error.problem);
  }
  return status;
}

export function complainOfReport(file: string, report: Report): void {
  for (const problem of report.problems) complainOf(file, problem);
  const unlisted = report.errorCount + report.warningCount - report.problems.length;
  if (unlisted > 0) complain(`${nameOf(file)}: ${unlisted} more problems are not listed`);
}

/** Shows progress on standard error when that is a terminal and the work takes a while. */
export function progressOf(label: string): ((progress: Progress) => void) | undefined {
  if (!process.stderr.isTTY) return undefined;
  let nextTime = performance.now() + progressDelay;
  return ({ done, total }) => {
    if (performance.now() < nextTime) return;
    nextTime = performance.now() + progressInterval;
    const amount = total ? `${Math.floor((done / total) * 100)}%` : `${Math.floor(done / 1e6)} MB`;
    const room = Math.max(10, Math.floor(process.stderr.columns / 2) - 8);
    process.stderr.write(`\r${label.slice(-room)}: ${amount}\x1b[K`);
    progressShown = true;
  };
}

/** Says on a terminal why nothing is happening, when the wait for another writer takes a while. */
export function waitNoticeOf(label: string): (() => void) | undefined {
  if (!process.stderr.isTTY) return undefined;
  let time = performance.now() + waitNoticeDelay;
  return () => {
    if (performance.now() < time) return;
    time = Infinity;
    complain(`waiting for another gzlens to finish writing ${label}`);
  };
}

/** Returns a signal that Ctrl+C aborts, so that a command that writes a file can clean up. */
export function interruptSignal(): AbortSignal {
  if (interruption) return interruption.signal;
  const controller = (interruption = new AbortController());
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => controller.abort(new Interruption(128 + constants.signals[name])));
  }
  return controller.signal;
}

/** Wraps a command so that it sets the exit status, and a failure is one sentence and never a stack trace. */
export function run<Args extends unknown[]>(
  command: (...args: Args) => Promise<number>,
  failureStatus: number = exitStatus.error,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    // A failed write also rejects in its caller and is handled there, so these events are ignored.
    process.stdout.on('error', () => undefined);
    process.stderr.on('error', () => undefined);
    try {
      const status = await command(...args).finally(flushOutput);
      process.exitCode = status === exitStatus.fine && hasWarned ? exitStatus.warning : status;
    } catch (error) {
      process.exitCode = statusOfFailure(error) ?? failureStatus;
    }
    clearProgress();
    if (readsInput) process.stdin.destroy();
  };
}

class Interruption extends Error {
  constructor(readonly status: number) {
    super('Interrupted');
  }
}

/** Returns the exit status of a silent failure. Any other failure is printed, and gives undefined. */
function statusOfFailure(error: unknown): number | undefined {
  if (error instanceof Interruption) return error.status;
  if (systemCode(error) === 'EPIPE') return exitStatus.fine;

  // The library explains failures of files itself, so a raw system error comes from a standard stream.
  const reading = (error as NodeJS.ErrnoException).syscall === 'read';
  const worded = reading
    ? explain(error, 'read', 'standard input')
    : explain(error, 'write', 'standard output');
  complain(visible((worded as Error).message));
  return undefined;
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write('\r\x1b[K');
  progressShown = false;
}
