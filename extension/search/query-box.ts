import { type QuickInputButton, ThemeIcon, version, window } from 'vscode';
import { forLabel, forNotification } from '../text/inert';
import { faultOf, type FileQuery } from './query';

/** A toggle is on when the query's `key` has the value `on`. */
const toggles = [
  { key: 'ignoreCase', on: false, icon: 'case-sensitive', title: 'Match Case' },
  { key: 'wholeWord', on: true, icon: 'whole-word', title: 'Match Whole Word' },
  { key: 'regex', on: true, icon: 'regex', title: 'Use Regular Expression' },
  { key: 'plain', on: true, icon: 'file-text', title: 'Include Files That Are Not Compressed' },
] as const;

/** Before 1.109 a button sits in the title bar and cannot look pressed, so the prompt also tells what is on. */
const hasToggles = version.localeCompare('1.109', 'en', { numeric: true }) >= 0;
/** `QuickInputButtonLocation.Input`, which the oldest API that we support lacks. */
const insideInput = 3;

/** Asks what to look for in `place`. Undefined when the box is dismissed. */
export function askForQuery(place: string, last: FileQuery): Promise<FileQuery | undefined> {
  const query = { plain: true, ...last };
  const buttons: QuickInputButton[] = toggles.map(({ key, on, icon, title }) => ({
    iconPath: new ThemeIcon(icon),
    tooltip: title,
    ...(hasToggles && { location: insideInput, toggle: { checked: Boolean(query[key]) === on } }),
  }));
  const box = window.createInputBox();
  box.title = forLabel(`Search in Compressed Files: ${place}`);
  box.placeholder = 'Search';
  box.value = query.pattern;
  box.buttons = buttons;

  const update = (): void => {
    query.pattern = box.value;
    const fault = faultOf(query);
    box.validationMessage = fault && forNotification(fault);
    box.prompt = promptFor(query);
  };
  update();
  return new Promise((resolve) => {
    box.onDidChangeValue(update);
    box.onDidTriggerButton((button) => {
      const { key } = toggles[buttons.indexOf(button)];
      query[key] = !query[key];
      update();
    });
    box.onDidAccept(() => {
      update();
      if (query.pattern === '' || faultOf(query)) return;
      resolve(query);
      box.hide();
    });
    box.onDidHide(() => {
      resolve(undefined);
      box.dispose();
    });
    box.show();
  });
}

function promptFor({ regex, ignoreCase, wholeWord, plain }: FileQuery): string {
  return [
    regex ? 'Regular expression' : 'Plain text',
    ignoreCase ? 'any case' : 'exact case',
    ...(wholeWord ? ['whole word'] : []),
    ...(plain ? [] : ['compressed files only']),
  ].join(', ');
}
