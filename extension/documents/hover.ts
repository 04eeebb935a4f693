import { type Disposable, Hover, languages, MarkdownString } from 'vscode';
import { hoverMode } from '../settings';
import { memberMarkdown } from '../text/member-markdown';
import { scheme } from './address';
import type { Layouts } from './layouts';

/** Shows the header of the member under the pointer. */
export function registerHover(layouts: Layouts): Disposable {
  return languages.registerHoverProvider(
    { scheme },
    {
      async provideHover(document, position, token) {
        const mode = hoverMode();
        if (mode === 'off') return undefined;
        const member = await layouts.memberAt(document, position, token);
        if (!member || (mode === 'firstLine' && member.line !== position.line)) return undefined;
        return new Hover(new MarkdownString(memberMarkdown(member.detail)));
      },
    },
  );
}
