/** Node's handling of paths. `nativePaths` follows the rules of the system that it runs on. */
export { basename, dirname, join, default as nativePaths, posix } from 'node:path';
