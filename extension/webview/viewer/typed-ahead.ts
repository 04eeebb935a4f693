/**
 * A shortcut reaches the page as a command only after a trip through the extension host, which can be on another
 * machine. What is typed meanwhile is kept here for the box that the command opens.
 */

const longestTripMilliseconds = 3000;

let typed: { text: string; isEntered: boolean; since: number } | undefined;

function note({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
  if (['Shift', 'Control', 'Meta', 'Alt'].includes(key)) return;
  if (ctrlKey || metaKey || altKey) typed = { text: '', isEntered: false, since: Date.now() };
  else if (!typed || typed.isEntered) return;
  else if (key === 'Enter') typed.isEntered = true;
  else if (key === 'Backspace') typed.text = typed.text.slice(0, -1);
  else if (key.length === 1) typed.text += key;
  else typed = undefined;
}

window.addEventListener('keydown', note, { capture: true });
for (const type of ['pointerdown', 'blur']) window.addEventListener(type, () => (typed = undefined));

/** What has been typed since the last shortcut, and whether Enter ended it. */
export function takeTypedAhead(): { text: string; isEntered: boolean } {
  const taken = typed;
  typed = undefined;
  return taken && Date.now() - taken.since < longestTripMilliseconds ? taken : { text: '', isEntered: false };
}
