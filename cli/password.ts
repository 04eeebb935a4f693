import { Writable } from 'node:stream';
import { clearProgress } from './terminal';

let answer: Promise<string | undefined> | undefined;

/** Asks for the password once, and only on a terminal. Nothing that is typed is shown. */
export async function askPassword(): Promise<string | undefined> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  const { createInterface } = await import('node:readline');
  return (answer ??= new Promise((resolve) => {
    clearProgress();
    const output = new Writable({ write: (_chunk, _encoding, done) => done() });
    const prompt = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
    process.stderr.write('Password: ');
    prompt.once('line', (line) => {
      resolve(line);
      prompt.close();
    });
    prompt.once('SIGINT', () => {
      prompt.close();
      process.kill(process.pid, 'SIGINT');
    });
    prompt.once('close', () => {
      process.stderr.write('\n');
      resolve(undefined);
    });
  }));
}
