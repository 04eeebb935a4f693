import { type Disposable, Hover, languages, MarkdownString, workspace } from 'vscode';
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
        // In an archive that is open as a folder, it would get in the way of the language's own hovers.
        const isQuiet = mode === 'firstLine' || workspace.getWorkspaceFolder(document.uri) !== undefined;
        if (!member || (isQuiet && member.line !== position.line)) return undefined;
        return new Hover(new MarkdownString(memberMarkdown(member.detail)));
      },
    },
  );
}
