/** Focuses what the keys are most likely meant for: a tree, or the list while a member is selected, else the content. */
export function focusFirst(): void {
  const selector = document.querySelector('.has-member')
    ? '#members'
    : '#entries, .content-pane, .image-view,  .placeholder button';
  document.querySelector<HTMLElement>(selector)?.focus();
}
