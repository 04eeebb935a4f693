/**
 * A shortcut reaches the page as a command only after a trip through the extension host, which can be on another
 * machine. What is typed or pasted meanwhile is kept here for the box that the command opens. Any other way to
 * give a command takes a click or the focus, which drops it.
 */

let typed: { text: string; isEntered: boolean } | undefined;

function note({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
  if (['Shift', 'Control', 'Meta', 'Alt'].includes(key)) return;
  if (ctrlKey || metaKey || altKey) typed = { text: '', isEntered: false };
  else if (!typed || typed.isEntered) return;
  else if (key === 'Enter') typed.isEntered = true;
  else if (key === 'Backspace') typed.text = typed.text.slice(0, -1);
  else if (key.length === 1) typed.text += key;
  else typed = undefined;
}

function notePaste({ clipboardData }: ClipboardEvent): void {
  if (typed && clipboardData) typed.text += clipboardData.getData('text/plain').split(/[\r\n]/, 1)[0];
}

window.addEventListener('keydown', note, { capture: true });
window.addEventListener('paste', notePaste, { capture: true });
for (const type of ['pointerdown', 'blur']) window.addEventListener(type, () => (typed = undefined));

/** What has been typed since the last shortcut, and whether Enter ended it. */
export function takeTypedAhead(): { text: string; isEntered: boolean } {
  const taken = typed;
  typed = undefined;
  return taken ?? { text: '', isEntered: false };
}
