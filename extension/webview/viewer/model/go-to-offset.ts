import type { Lookup } from './row-store';
import type { ViewerModel } from './viewer-model';

type MoveOptions = Parameters<ViewerModel['navigator']['goTo']>[1];

/** `wanted` gives nothing for as long as the offset is not known. Where the filters hide it, a note says so. */
export function goToOffset(model: ViewerModel, wanted: () => number | undefined, options: MoveOptions): void {
  const find = (): Lookup => {
    const offset = wanted();
    if (offset === undefined) return 'pending';
    const entry = model.findRow(offset);
    if (!model.isFiltered || typeof entry === 'string') return entry;
    const { row } = entry;
    const { size, done } = model.surroundings.extent;
    if (row.offset <= offset && (done ? Math.min(offset, size - 1) : offset) < row.offset + row.length)
      return entry;
    const nearest = row.offset > offset ? 'next' : 'last';
    model.note = {
      text: `The filters hide ${options?.waitingFor ?? 'that place'}. This is the ${nearest} line that passes.`,
      signal: model.navigator.signal,
      showAll: () => {
        model.choose({ pausesFilters: true });
        goToOffset(model, () => offset, options);
      },
    };
    return entry;
  };
  model.search.current = undefined;
  model.navigator.goTo(find, options);
}
