import { useLayoutEffect } from 'preact/hooks';
import { useRequest } from '../../use-request';
import type { ViewerModel } from '../model/viewer-model';

/** Finds out whether the content is a table. If that fails, it shows as text, and this returns the reason. */
export function useTable(model: ViewerModel, version: string): string | undefined {
  const { name, options } = model.table;
  const { value: facts, error } = useRequest(
    'tableFacts',
    { ...model.view, name, choice: options.choice },
    version,
  );
  useLayoutEffect(() => {
    if (facts !== undefined || error !== undefined) model.takeAsTable(facts ?? null);
  }, [facts, error]);
  return error;
}
