/** The page's menus are VS Code's own. An element says what it stands for, and the manifest says what is offered. */
import type { VNode } from 'preact';
import type { MenuContext, PageFile, Subject } from '../editor/messages';
import { Icon } from './controls';

/** The value of `data-vscode-context`. The keys of `can` that are true become the words of `gzlensCan`. */
export function menuOf(
  menu: MenuContext['gzlensMenu'],
  subject: Subject,
  can: Record<string, boolean> = {},
): string {
  const words = Object.keys(can).filter((word) => can[word]);
  const context: MenuContext = { gzlensMenu: menu, gzlensSubject: subject, gzlensCan: words.join(' ') };
  return JSON.stringify({ ...context, preventDefaultContextMenuItems: true });
}

/** What the commands can do to the file, or to the layer of it that is shown. */
export function fileAbilities({ abilities, archive, content, isPlain }: PageFile): Record<string, boolean> {
  const isOutermost = content.layers === 0;
  const isOneFile = !isPlain && !abilities.joinsFiles;
  return {
    verify: isOneFile,
    extract: isOneFile,
    saveContent: isOneFile && abilities.kind === 'stream',
    saveMembers: abilities.canJoin,
    append: isOutermost && abilities.canAppend && (!archive || abilities.canEdit),
    concatenate: isOutermost && abilities.canJoin,
    edit: isOneFile && isOutermost && abilities.kind === 'stream' && !archive,
    recover: abilities.canRecover,
    dictionary: abilities.takesDictionary,
    password: abilities.takesPassword,
    names: archive !== undefined,
    folder: archive !== undefined && !content.entry,
  };
}

/** Opens the menu of all actions below itself. A page can open one only through a `contextmenu` event. */
export function MoreButton({ menu }: { menu: string }): VNode {
  const open = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    const { left, bottom } = currentTarget.getBoundingClientRect();
    const at = { clientX: left, clientY: bottom };
    currentTarget.dispatchEvent(new MouseEvent('contextmenu', { ...at, bubbles: true, cancelable: true }));
  };
  return (
    <button
      type="button"
      class="toolbar"
      title="More Actions…"
      aria-label="More Actions…"
      aria-haspopup="menu"
      data-vscode-context={menu}
      onClick={open}
    >
      <Icon name="ellipsis" />
    </button>
  );
}
