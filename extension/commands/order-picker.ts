import {
  type QuickInputButton,
  type QuickPickItem,
  QuickPickItemKind,
  ThemeIcon,
  type Uri,
  window,
  workspace,
} from 'vscode';
import { fileName } from '../target';
import { forLabel } from '../text/inert';
import { formatCount } from '../text/quantities';

export interface OrderChoice {
  action: 'accept' | 'single' | 'add';
  order: Uri[];
}

interface Item extends QuickPickItem {
  action?: OrderChoice['action'] | 'reverse';
  /** For a file, its place in the order. */
  index?: number;
}

const up: QuickInputButton = { iconPath: new ThemeIcon('arrow-up'), tooltip: 'Move Up' };
const down: QuickInputButton = { iconPath: new ThemeIcon('arrow-down'), tooltip: 'Move Down' };
const remove: QuickInputButton = { iconPath: new ThemeIcon('close'), tooltip: 'Leave Out' };

/** Shows the order of the files and lets the user change it. `add` asks for more files and another round. */
export function pickOrder(initial: Uri[]): Promise<OrderChoice | undefined> {
  const order = [...initial];
  const picker = window.createQuickPick<Item>();
  picker.title = 'Concatenate Files';
  picker.placeholder = 'Check the order. Enter on a file moves it up.';
  picker.ignoreFocusOut = true;
  picker.keepScrollPosition = true;

  const render = (isActive: (item: Item) => boolean): void => {
    picker.value = '';
    picker.items = itemsFor(order);
    picker.activeItems = [picker.items.find(isActive) ?? picker.items[0]];
  };
  const move = (from: number, step: number): void => {
    const to = Math.min(Math.max(from + step, 0), order.length - 1);
    order.splice(to, 0, ...order.splice(from, 1));
    render(({ index }) => index === to);
  };

  return new Promise((resolve) => {
    picker.onDidTriggerItemButton(({ item: { index = 0 }, button }) => {
      if (button !== remove) {
        move(index, button === up ? -1 : 1);
        return;
      }
      order.splice(index, 1);
      render((item) => item.index === index);
    });
    picker.onDidAccept(() => {
      const { action, index } = picker.selectedItems.at(0) ?? {};
      if (index !== undefined) {
        move(index, -1);
      } else if (action === 'reverse') {
        order.reverse();
        render((item) => item.action === 'accept');
      } else if (action) {
        resolve({ action, order });
        picker.hide();
      }
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    render(() => true);
    picker.show();
  });
}

function itemsFor(order: Uri[]): Item[] {
  const accept: Item = {
    action: 'accept',
    label: `$(check) Concatenate ${formatCount(order.length, 'file')} in this order…`,
  };
  const single: Item = {
    action: 'single',
    label: '$(merge) Concatenate into one member…',
    description: 'for readers that stop after the first; nothing is recompressed',
  };
  const reverse: Item = {
    action: 'reverse',
    label: '$(arrow-swap) Reverse the order',
    description: 'for rotated logs, oldest first',
  };
  return [
    ...(order.length > 1 ? [accept, single, reverse] : order.map(() => single)),
    { action: 'add', label: '$(add) Add files…' },
    { label: 'order', kind: QuickPickItemKind.Separator },
    ...order.map((uri, index) => ({
      index,
      label: `${index + 1}. ${forLabel(fileName(uri))}`,
      description: forLabel(workspace.asRelativePath(uri).slice(0, -fileName(uri).length - 1)),
      buttons: [up, down, remove],
    })),
  ];
}
