import {
  type Disposable,
  Hover,
  languages,
  MarkdownString,
  type Position,
  type TextDocument,
  workspace,
} from 'vscode';
import { hoverMode } from '../settings';
import { memberLine, memberMarkdown } from '../text/member-markdown';
import { formatNumber } from '../text/quantities';
import { scheme } from './address';
import type { Layouts, MemberAtPosition } from './layouts';

/** How many characters of a member's first line show its whole header. Minified text is all one line. */
const headerReach = 100;

/** Shows the header of the member under the pointer: in full at its start, and by default in one line elsewhere. */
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
        const text =
          mode === 'compact' ? compactMarkdown(document, position, member) : memberMarkdown(member.detail);
        return new Hover(new MarkdownString(text));
      },
    },
  );
}

function compactMarkdown(document: TextDocument, position: Position, member: MemberAtPosition): string {
  // The pointer cannot rest on an empty line.
  let { line, character } = member;
  for (; line < position.line && document.lineAt(line).text.length <= character; line++) character = 0;
  if (line === position.line && position.character - character < headerReach)
    return memberMarkdown(member.detail);
  const place = line === position.line ? 'at its start' : `on line ${formatNumber(line + 1)}`;
  return `${memberLine(member.detail)} · header ${place}`;
}
