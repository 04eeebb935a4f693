import type { MemberFile } from '../../core/read/member-file';
import { EventEmitter, once } from '../../platform/timers';
import type { TextView } from './text-view';

interface Run {
  controller: AbortController;
  failure?: { error: unknown };
}

/**
 * A pass through a file that several requests share. It runs only while somebody waits for it, and resumes where it
 * stopped, so it also continues in a file that has grown.
 */
export abstract class SharedPass {
  private finished: MemberFile | undefined;
  private running: Run | undefined;
  private readonly steps = new EventEmitter().setMaxListeners(0);
  private waiters = 0;

  /** Whether it has read this state of the file, or a later one. */
  isDone({ file }: TextView): boolean {
    return this.finished !== undefined && this.finished.source.size >= file.source.size;
  }

  async until(
    view: TextView,
    condition: () => boolean,
    signal?: AbortSignal,
    onStep?: () => void,
  ): Promise<void> {
    this.waiters++;
    try {
      while (!this.isDone(view) && !condition()) {
        const run = this.running ?? this.start(view);
        await once(this.steps, 'step', { signal });
        if (run.failure) throw run.failure.error;
        onStep?.();
      }
    } finally {
      if (--this.waiters === 0) {
        this.running?.controller.abort();
        this.running = undefined;
      }
    }
  }

  /** Runs to the end, and resolves to the last progress. `onStep` gets the getter for that. */
  async finish<Progress>(
    view: TextView,
    progress: () => Progress,
    signal: AbortSignal,
    onStep: (progress: () => Progress) => void,
  ): Promise<Progress> {
    const never = (): boolean => false;
    await this.until(view, never, signal, () => onStep(progress));
    return progress();
  }

  /** Goes on to the end of the file. It must change nothing once the signal has aborted. */
  protected abstract resume(view: TextView, signal: AbortSignal, onStep: () => void): Promise<void>;

  private start(view: TextView): Run {
    const run: Run = { controller: new AbortController() };
    this.running = run;
    this.finished = undefined;
    void this.resume(view, run.controller.signal, () => this.steps.emit('step'))
      .catch((error: unknown) => (run.failure = { error }))
      .then(() => {
        if (this.running !== run) return;
        this.running = undefined;
        if (!run.failure) this.finished = view.file;
        this.steps.emit('step');
      });
    return run;
  }
}
