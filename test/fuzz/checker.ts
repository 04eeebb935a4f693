/** Checks inputs in a process of its own, so that a hang or a crash is a failure like any other. */
import { type ChildProcess, fork } from 'node:child_process';
import { loadZstd } from './members';
import { targets } from './targets';

const hangSeconds = 30;

export type Answer = { outcome: string } | { fault: string };

export class Checker {
  private child: ChildProcess | undefined;
  private settle: (answer: Answer) => void = () => undefined;

  check(name: string, input: unknown): Promise<Answer> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.stop();
        resolve({ fault: `It hangs: there was no answer in ${hangSeconds} seconds` });
      }, hangSeconds * 1000);
      this.settle = (answer) => {
        clearTimeout(timer);
        resolve(answer);
      };
      (this.child ??= this.start()).send({ name, input });
    });
  }

  stop(): void {
    this.child?.removeAllListeners().kill('SIGKILL');
    this.child = undefined;
  }

  private start(): ChildProcess {
    return fork(__filename, { serialization: 'advanced' })
      .on('message', (answer) => this.settle(answer as Answer))
      .on('exit', (code, signal) => {
        this.stop();
        this.settle({ fault: `The process ended with ${signal ?? code}` });
      });
  }
}

if (require.main === module) {
  process.on('message', async ({ name, input }: { name: string; input: unknown }) => {
    await loadZstd();
    try {
      process.send?.({ outcome: await targets[name].check(input) });
    } catch (error) {
      process.send?.({ fault: String((error as Error).stack ?? error).slice(0, 4000) });
    }
  });
}
