// The package's main entry is a UMD file, which cannot be bundled.
export { format } from 'jsonc-parser/lib/esm/main.js';
