import { useLayoutEffect, useRef } from 'preact/hooks';
import { onHostEvent } from './host';

/** By the command's id without `gzlens.`. A context menu passes the `data-vscode-context` of what was clicked. */
export type Actions = Partial<Record<string, (context: unknown) => void>>;

/** Carries out the commands that the host sends, for as long as the component is shown. */
export function useActions(actions: Actions): void {
  const latest = useRef(actions);
  latest.current = actions;
  useLayoutEffect(
    () =>
      onHostEvent((event) => {
        if (event.type === 'action') latest.current[event.name]?.(event.context);
      }),
    [],
  );
}
