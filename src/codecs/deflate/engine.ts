import type { Engine } from '../../base/options';
import type { Inflater } from './inflater';
import { Kernel } from './kernel-instance';
import { PakoInflater } from './pako-inflater';
import { WasmInflater } from './wasm-inflater';

/** Makes an inflater for the engine, and falls back to pako where the kernel cannot be loaded. */
export function createInflater(engine: Engine = 'wasm'): Inflater {
  const kernel = engine === 'wasm' ? Kernel.take() : undefined;
  return kernel ? new WasmInflater(kernel) : new PakoInflater();
}
