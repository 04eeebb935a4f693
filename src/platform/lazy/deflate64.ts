// zip.js's build of zlib, which has the one inflater for Deflate64 that is kept up.
export { default as base64 } from '@zip.js/zip.js/dist/zip-module.wasm';
