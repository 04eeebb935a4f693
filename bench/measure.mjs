// Times whole processes against each other.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, statSync } from 'node:fs';
import { findProgram } from '../scripts/find-program.mjs';

/** GNU time, which gives the peak memory of any program. */
const gnuTime = process.platform === 'linux' ? findProgram('/usr/bin/time') : undefined;

/**
 * Runs the commands in turn, round after round, so that a slow moment of the machine hits them all.
 * @param {{ command: string[], before?: () => unknown, writes?: string, cwd?: string }[]} contenders
 * @returns The median seconds, the highest peak memory and the last output of each, and the size of the file that it `writes`.
 */
export async function race(contenders, rounds) {
  const runs = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, { command, before, writes, cwd }] of contenders.entries()) {
      await before?.();
      runs[index].push({ ...(await timeOnce(command, cwd)), size: writes && statSync(writes).size });
      if (writes) rmSync(writes);
    }
  }
  return runs.map((each) => ({
    seconds: each.map(({ seconds }) => seconds).sort((a, b) => a - b)[Math.floor(each.length / 2)],
    mebibytes: Math.max(...each.map(({ mebibytes }) => mebibytes)),
    output: each.at(-1).output,
    size: each.at(-1).size,
  }));
}

/** Output goes into a pipe: some programs skip their work when it goes to /dev/null. */
async function timeOnce(command, cwd) {
  const [program, ...args] = gnuTime ? [gnuTime, '-f', '\n%M', ...command] : command;
  const start = performance.now();
  const child = spawn(program, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let errors = '';
  child.stdout.on('data', (chunk) => (output += output.length < 1e6 ? chunk : ''));
  child.stderr.on('data', (chunk) => (errors += chunk));
  const [status] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`\`${command.join(' ')}\` exited with status ${status}:\n${errors}`);
  return {
    seconds,
    output: output.slice(0, 1e6),
    mebibytes: gnuTime ? Number(errors.trim().split('\n').at(-1)) / 1024 : NaN,
  };
}
