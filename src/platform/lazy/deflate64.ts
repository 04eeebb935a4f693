// This is zip.js's build of zlib, which has the only maintained inflater for Deflate64.
export { default as base64 } from '@zip.js/zip.js/dist/zip-module.wasm';
