/** Node's handling of paths. `nativePaths` follows the rules of the system that it runs on. */
export { basename, default as nativePaths, posix } from 'node:path';
