/** What an output is called until it is complete. */
export function temporaryName(): string {
  return `.gzlens-${crypto.randomUUID().slice(-12)}.tmp`;
}
