import { type Disposable, Hover, languages, MarkdownString, workspace } from 'vscode';
import { hoverMode } from '../settings';
import { memberLine, memberMarkdown } from '../text/member-markdown';
import { formatNumber } from '../text/quantities';
import { scheme } from './address';
import type { Layouts } from './layouts';

/** Shows the header of the member under the pointer: in full on its first line, and by default in one line elsewhere. */
export function registerHover(layouts: Layouts): Disposable {
  return languages.registerHoverProvider(
    { scheme },
    {
      async provideHover(document, position, token) {
        const mode = hoverMode();
        if (mode === 'off') return undefined;
        const member = await layouts.memberAt(document, position, token);
        if (!member) return undefined;
        const { detail, line } = member;
        const whole = new Hover(new MarkdownString(memberMarkdown(detail)));
        if (line === position.line) return whole;
        // In an archive that is open as a folder, it would get in the way of the language's own hovers.
        if (mode === 'firstLine' || workspace.getWorkspaceFolder(document.uri)) return undefined;
        if (mode === 'everywhere') return whole;
        const hint = `header on line ${formatNumber(line + 1)}`;
        return new Hover(new MarkdownString(`${memberLine(detail)} · ${hint}`));
      },
    },
  );
}
