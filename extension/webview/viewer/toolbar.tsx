import type { VNode } from 'preact';
import { encodingName } from '../../editor/encodings';
import { formatNumber } from '../../text/quantities';
import { Button } from '../controls';
import { InToolSlot } from '../tool-slot';
import { primaryKey } from './keys';
import { chooseEncoding, openInTextEditor } from './model/actions';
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

  onFind: () => void;
  onGoTo: () => void;
  onFollow: ((isFollowing: boolean) => void) | undefined;
  whole: WholeDocument | undefined;
}

export function Toolbar({ model, onFind, onGoTo, onFollow, whole }: ToolbarProps): VNode {
  const { form, isHex, wraps, navigator } = model;
  const { isFollowing } = model.surroundings;
  const { line, offset } = navigator.selection.caret;
  const following = navigator.isPinned ? 'Following' : 'Following; go to the end to keep up';
  return (
    <InToolSlot>
      {isFollowing && <span class="detail">{following}</span>}
      <Button title="Go to Line, Offset or Percentage (Ctrl+G)" onClick={onGoTo}>
        {isHex ? `Offset 0x${hexOffset(offset)}` : `Ln ${formatNumber(line)}`}
      </Button>
      {form && !isHex && (
        <Button title="Change the Encoding" onClick={() => void chooseEncoding(model)}>
          {encodingName(model.encoding)}
        </Button>
      )}
      <Button icon="search" title={`Find (${primaryKey}F)`} onClick={onFind} />
      {!isHex && (
        <Button
          icon="word-wrap"
          title="Word Wrap (Alt+Z)"
          pressed={wraps}
          onClick={() => model.choose({ wrap: !wraps })}
        />
      )}
      <Button
        icon="file-binary"
        title="Show as Hex"
        pressed={isHex}
        onClick={() => model.choose({ hex: !isHex, filter: false })}
      />
      {onFollow && (
        <Button
          icon="fold-down"
          title="Follow the End of the File"
          pressed={isFollowing}
          onClick={() => onFollow(!isFollowing)}
        />
      )}
      {!isHex && (
        <Button
          icon="open-preview"
          title="Open in Text Editor: the selected lines, or those around here"
          onClick={() => openInTextEditor(model)}
        />
      )}
      {whole && (
        <Button icon="go-to-file" onClick={whole.open}>
          {whole.isEditable ? 'Edit' : 'Open as Text'}
        </Button>
      )}
    </InToolSlot>
  );
}
