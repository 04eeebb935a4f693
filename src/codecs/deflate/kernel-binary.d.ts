/** Written by `scripts/build-kernel.mjs` from the AssemblyScript in `kernel/`. */
declare module '#kernel' {
  export const base64: string;
}
