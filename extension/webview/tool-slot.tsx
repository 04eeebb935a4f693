/** The viewer's tools stand in a bar of the page that holds the viewer, so that they take no row of their own. */
import { type ComponentChildren, createContext, createPortal, type VNode } from 'preact';
import { useContext } from 'preact/hooks';

/** The element of the bar that takes the tools. It is null until the bar is drawn. */
export const ToolSlot = createContext<HTMLElement | null>(null);

export function InToolSlot({ children }: { children: ComponentChildren }): VNode | null {
  const slot = useContext(ToolSlot);
  return slot && createPortal(children, slot);
}
