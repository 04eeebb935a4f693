/** Makes a random name for an output to have until it is complete. */
export function temporaryName(): string {
  return `.gzlens-${crypto.randomUUID().slice(-12)}.tmp`;
}
