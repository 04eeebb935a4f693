import type { VNode } from 'preact';
import { encodingName } from '../../editor/encodings';
import { formatCount, formatNumber, formatSize } from '../../text/quantities';
import { Button, Icon } from '../controls';
import { InToolSlot } from '../tool-slot';
import type { ViewerControls } from './commands';
import { primaryKey } from './keys';
import { chooseEncoding, showTable, toggleHex } from './model/actions';
import type { ViewerModel } from './model/viewer-model';
import { hexOffset } from './text/hex';

/** All of the content, as a document of the text editor. */
export interface WholeDocument {
  /** Whether saving the document changes the file, as for an entry of a zip. */
  isEditable: boolean;
  open: () => void;
}

interface ToolbarProps {
  model: ViewerModel;
  controls: ViewerControls;
  canFollow: boolean;
  whole: WholeDocument | undefined;
  documentLimit: number;
}

export function Toolbar(props: ToolbarProps): VNode {
  const { model, controls, whole } = props;
  const { form, isHex, member, shownGrid } = model;
  const { line, offset } = model.navigator.selection.caret;
  return (
    <InToolSlot>
      <Button title="Go to Line, Time, Offset or Percentage (Ctrl+G)" isOptional onClick={controls.goTo}>
        {isHex ? `Offset 0x${hexOffset(offset)}` : `Ln ${formatNumber(line)}`}
      </Button>
      {form && !isHex && (
        <Button title="Change the Encoding" isOptional onClick={() => void chooseEncoding(model)}>
          {encodingName(model.encoding)}
        </Button>
      )}
      {member !== undefined && (
        <button
          type="button"
          class="toolbar"
          aria-label="Show Header at the Caret"
          data-header-of={member}
          onClick={controls.showHeader}
        >
          <Icon name="tag" />
        </button>
      )}
      <Button icon="search" title={`Find (${primaryKey}F)`} onClick={controls.find} />
      {model.table.grid && !isHex && (
        <>
          <Button
            icon="table"
            title="Show as a Table"
            pressed={shownGrid !== undefined}
            onClick={() => showTable(model, !shownGrid)}
          />
          <Button
            icon="open-preview"
            title="Show the Record"
            pressed={model.options.showsRecord === true}
            isOptional
            onClick={controls.toggleRecord}
          />
        </>
      )}
      {!isHex && !shownGrid && (
        <Button
          icon="word-wrap"
          title="Word Wrap (Alt+Z)"
          pressed={model.wraps}
          isOptional
          onClick={() => model.choose({ wrap: !model.wraps })}
        />
      )}
      {(isHex || form?.binary) && (
        <Button
          icon="file-binary"
          title="Show as Hex"
          pressed={isHex}
          isOptional
          onClick={() => toggleHex(model)}
        />
      )}
      {props.canFollow && (
        <Button
          icon="fold-down"
          title="Follow the End of the File"
          pressed={model.surroundings.isFollowing}
          isOptional
          onClick={controls.toggleFollow}
        />
      )}
      {(whole !== undefined || !isHex || !form?.binary) && (
        <Button
          icon="go-to-file"
          title={`Open in Text Editor: ${whatOpens(props)}`}
          onClick={controls.openInTextEditor}
        >
          <span class="optional">Open in Text Editor</span>
        </Button>
      )}
    </InToolSlot>
  );
}

function whatOpens({ model, whole, documentLimit }: ToolbarProps): string {
  const { lineBytes = 0, lineCount = 0, done = false } = model.filtering.findings ?? {};
  const { extent } = model.surroundings;
  const part = 'the selected lines, or those around here';
  const limit = `the ${formatSize(documentLimit)} that a text editor is given (gzlens.documentLimit)`;
  if (model.isFiltered) {
    if (lineBytes > documentLimit)
      return `of the filtered lines, ${part}. All of them are more than ${limit}.`;
    return done ? `the ${formatCount(lineCount, 'filtered line')}` : 'the filtered lines';
  }
  if (whole) return whole.isEditable ? 'all of it, to edit and save' : 'all of it, at this line';
  return extent.size > documentLimit
    ? `${part}. The content is more than ${limit}.`
    : `all of it if it fits, else ${part}`;
}
