/**
 * When a menu of the page closes, VS Code gives the focus back to the page in steps that take 50 ms or more. A picker
 * or input box that opens meanwhile loses the focus, and closes. So a command from such a menu waits for the last step.
 */
import { setTimeout as sleep } from 'node:timers/promises';

/** The command runs after this long in any case, since the page may have gone. */
const maxWaitMilliseconds = 2000;

let focusReturned: Promise<void> | undefined;
let onFocus = (): void => undefined;

/** Is told whenever a page gains or loses the focus. */
export function notePageFocus(hasFocus: boolean): void {
  onFocus();
  focusReturned = hasFocus ? undefined : new Promise((resolve) => (onFocus = resolve));
}

/** @param argument The first of a command. A menu of a page names its view type there, as `webview`. */
export async function afterPageMenu(argument: unknown): Promise<void> {
  if (focusReturned && (argument as { webview?: string } | null | undefined)?.webview)
    await Promise.race([focusReturned, sleep(maxWaitMilliseconds)]);
}
