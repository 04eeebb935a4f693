/** Focuses what the keys are most likely meant for: the list while a member is selected, else the content. */
export function focusFirst(): void {
  const candidates = ['#members[aria-activedescendant]', '.content-pane', '.placeholder button'];
  candidates
    .map((selector) => document.querySelector<HTMLElement>(selector))
    .find((element) => element !== null)
    ?.focus();
}
