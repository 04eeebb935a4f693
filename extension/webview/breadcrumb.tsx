import type { VNode } from 'preact';
import type { PageFile } from '../editor/messages';
import { shorten, visible } from '../text/inert';
import { Button, Icon } from './controls';
import { freshView, type UpdateView, viewOfEntry } from './view-state';

/** The way from the file on the disk to the container that is shown. A step back selects where the user came from. */
export function Breadcrumb({
  file: { name, trail },
  update,
}: {
  file: PageFile;
  update: UpdateView;
}): VNode | null {
  if (trail.length === 0) return null;
  const own = trail.map((path, at) => path.slice(at === 0 ? 0 : trail[at - 1].length + 1));
  const labels = [name, ...own].map((label) => visible(shorten(label, 80)));
  const goTo = (at: number): void =>
    update({ ...freshView, ...viewOfEntry(own[at]), place: { entry: at === 0 ? undefined : trail[at - 1] } });
  return (
    <nav class="breadcrumb" aria-label="Containers">
      {own.map((_, at) => (
        <>
          <Button icon="file-zip" onClick={() => goTo(at)}>
            {labels[at]}
          </Button>
          <Icon name="chevron-right" />
        </>
      ))}
      <strong aria-current="location">{labels.at(-1)}</strong>
    </nav>
  );
}
