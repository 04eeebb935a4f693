import { useState } from 'preact/hooks';
import type { PageFile, PageLayout } from '../../editor/messages';
import { request } from '../host';

/** What the user has changed since the page loaded. It outlasts the parts of the page, which come and go. */
let changes: PageLayout = {};

/** The page's layout, and a function that changes it and has the host remember that. */
export function useLayout(file: PageFile): [PageLayout, (change: PageLayout) => void] {
  const [, setShown] = useState(changes);
  const change = (next: PageLayout): void => {
    setShown((changes = { ...changes, ...next }));
    void request('saveLayout', next);
  };
  return [{ ...file.layout, ...changes }, change];
}
