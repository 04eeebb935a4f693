/** Focuses what the keys are most likely meant for: a list of several members, else the content. */
export function focusFirst(): void {
  const candidates = ['.members:has(input) .list', '.content-pane', '.placeholder button'];
  candidates
    .map((selector) => document.querySelector<HTMLElement>(selector))
    .find((element) => element !== null)
    ?.focus();
}
