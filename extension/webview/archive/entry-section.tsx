import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PageFile } from '../../editor/messages';
import { shorten, visible } from '../../text/inert';
import { Button, Loading, StandIn } from '../controls';
import { Fields } from '../header-panel';
import { request } from '../host';
import { ToolSlot } from '../tool-slot';
import { useRequest } from '../use-request';
import type { UpdateView, ViewState } from '../view-state';
import type { Jump } from '../viewer/model/actions';
import { EntryContent } from './entry-content';

interface EntrySectionProps {
  file: PageFile;
  /** The path of the chosen one from the outermost file. Give the section a new `key` when it changes. */
  entry: string | undefined;
  view: ViewState;
  update: UpdateView;
  jumpTo: Jump | undefined;
  onEnter: (entry: string) => void;
}

/** The chosen entry: its name, its content and on request its details. */
export function EntrySection(props: EntrySectionProps): VNode {
  const { entry, view, update } = props;
  const content = entry === undefined ? undefined : { entry, layers: 0 };
  const { value: detail, error } = useRequest('entry', content, 0);
  const [slot, setSlot] = useState<HTMLElement | null>(null);
  if (!content || error !== undefined || detail?.type === 'directory') {
    return (
      <section class="content" aria-label="Content">
        <StandIn>{error === undefined ? 'Choose a file to see its content.' : visible(error)}</StandIn>
      </section>
    );
  }

  const path = visible(shorten(view.selected ?? '', 1000));
  const nameStart = path.lastIndexOf('/') + 1;
  return (
    <section class="content" aria-label="Content">
      <div class="entry-bar">
        <h2 class="entry-name" title={path}>
          {path.slice(nameStart)}
          <span class="folder">{path.slice(0, Math.max(nameStart - 1, 0))}</span>
        </h2>
        <div class="actions">
          <div class="tools" ref={setSlot} />
          <Button
            icon="save-as"
            title="Save This Entry As…"
            isOptional
            disabled={!detail || detail.refusal !== undefined}
            onClick={() => void request('saveEntry', content)}
          />
          <Button
            icon="info"
            title="Show Details"
            pressed={view.showsDetails === true}
            onClick={() => update({ showsDetails: !view.showsDetails })}
          />
        </div>
      </div>
      {detail && view.showsDetails && (
        <div class="header-panel" role="group" aria-label="Details" tabIndex={0}>
          <Fields fields={detail.fields} />
        </div>
      )}
      <ToolSlot value={slot}>
        {detail ? <EntryContent {...props} entry={content.entry} detail={detail} /> : <Loading />}
      </ToolSlot>
    </section>
  );
}
