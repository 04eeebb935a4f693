export { compressUsingDict, createCCtx, init } from '@bokuweb/zstd-wasm';
