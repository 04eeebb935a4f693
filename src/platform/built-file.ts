/** The build sets this in its bundles, which all lie in dist/. */
declare const IS_BUNDLED: true | undefined;

/** What to `require` for a file below dist/. A bundle avoids the package's alias, which takes Node 8 ms to set up. */
export function builtFile(path: string): string {
  return `${typeof IS_BUNDLED === 'undefined' ? '#dist' : '.'}/${path}`;
}
