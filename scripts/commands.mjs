// Runs other programs to their end, with their output on this terminal.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename } from 'node:path';

/**
 * Rejects unless the program exits with status 0.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 */
export async function run(program, args, options = {}) {
  const child = needsShell(program)
    ? spawn([program, ...args].map(quote).join(' '), { stdio: 'inherit', ...options, shell: true })
    : spawn(program, args, { stdio: 'inherit', ...options });
  const [status, signal] = await once(child, 'exit');
  if (status !== 0) {
    const outcome = signal ? `was ended by ${signal}` : `exited with status ${status}`;
    throw new Error(`\`${[basename(program), ...args].join(' ')}\` ${outcome}.`);
  }
}

/**
 * Runs the npm that started this script, else the one on the PATH.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions & { node?: string }} [options] `node` is the binary to run it with.
 */
export function npm(args, { node = process.execPath, ...options } = {}) {
  const script = process.env.npm_execpath;
  if (script && basename(script) === 'npm-cli.js') return run(node, [script, ...args], options);
  return run(process.platform === 'win32' ? 'npm.cmd' : 'npm', args, options);
}

/** Node refuses to spawn a Windows batch file directly. */
function needsShell(program) {
  return process.platform === 'win32' && /\.(cmd|bat)$/i.test(program);
}

function quote(word) {
  return /[\s&|<>^()]/.test(word) ? `"${word}"` : word;
}

/** Runs a script's work, and reports a failure as its message alone. */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    console.error(error.message + (error.cause ? `\n${error.cause.message}` : ''));
    process.exitCode = 1;
  }
}
