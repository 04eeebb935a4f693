import { useState } from 'preact/hooks';
import type { PageFile } from '../../editor/messages';
import { useLayout } from '../layout/use-layout';
import { usePageWidth } from '../layout/use-size';

export interface Panel {
  isOpen: boolean;
  /** Whether it lies over the content. */
  isOverlay: boolean;
  setOpen: (isOpen: boolean) => void;
}

/**
 * Whether the side panel shows. The user's choice for this file counts, and until there is one, `isNeeded`. A narrow
 * page shows the panel only on request, and forgets that, so that the content is what the next visit shows.
 */
export function usePanel(file: PageFile, isNeeded: boolean): Panel {
  const [{ showsPanel = isNeeded }, changeLayout] = useLayout(file);
  const [showsOverlay, setShowsOverlay] = useState(false);
  return usePageWidth().isNarrow
    ? { isOpen: showsOverlay, isOverlay: true, setOpen: setShowsOverlay }
    : { isOpen: showsPanel, isOverlay: false, setOpen: (isOpen) => changeLayout({ showsPanel: isOpen }) };
}
