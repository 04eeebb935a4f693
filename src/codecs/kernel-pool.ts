/** What the wrappers of the kernels share: loading one on first use, and keeping an instance for the next decoder. */
import { GzlensError } from '../base/errors';
import { type KernelName, lazy } from '../platform/lazy/load';
import { instantiate } from '../platform/wasm';

/** Memory never shrinks, so an instance that has had a large window is not kept. */
const maxIdleSize = 32 * 1024 * 1024;

/** An exported constant or variable. */
export interface Global {
  value: number;
}

export interface KernelExports {
  memory: { buffer: ArrayBuffer };
}

/** Holds at most one instance that nobody uses. */
export class KernelPool<Exports extends KernelExports> {
  private idle: Exports | undefined;

  constructor(private readonly name: KernelName) {}

  take(): Exports {
    const exports = this.idle ?? (instantiate(lazy(this.name).base64) as Exports);
    this.idle = undefined;
    return exports;
  }

  release(exports: Exports): void {
    if (exports.memory.buffer.byteLength <= maxIdleSize) this.idle = exports;
  }
}

export function noMemoryFor(purpose: string): GzlensError {
  return new GzlensError('io', `There is not enough memory for ${purpose}`);
}
