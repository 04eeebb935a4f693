import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Content } from '../../editor/messages';
import { Button, Loading } from '../controls';
import { InToolSlot } from '../tool-slot';
import { useRequest } from '../use-request';

interface ImageViewProps {
  content: Content;
  version: string;
  /** The browser tells the other kinds by their bytes. An SVG in an `img` runs no script and loads nothing. */
  isSvg: boolean;
  /** The content is no image that the browser can draw. */
  onBroken: () => void;
}

/** A picture, fitted to the room or at its own size. */
export function ImageView({ content, version, isSvg, onBroken }: ImageViewProps): VNode {
  const { value: bytes, error } = useRequest('image', content, version);
  const [url, setUrl] = useState<string>();
  const [dimensions, setDimensions] = useState<string>();
  const [isActualSize, setActualSize] = useState(false);

  useEffect(() => {
    if (error !== undefined) onBroken();
    if (!bytes) return undefined;
    const made = URL.createObjectURL(new Blob([bytes as BlobPart], { type: isSvg ? 'image/svg+xml' : '' }));
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [bytes, error]);
  if (url === undefined) return <Loading />;

  const toggle = (): void => setActualSize(!isActualSize);
  return (
    <div
      class={isActualSize ? 'image-view' : 'image-view fitted'}
      role="group"
      aria-label="Image"
      tabIndex={0}
    >
      <InToolSlot>
        <span class="detail">{dimensions}</span>
        <Button icon="zoom-in" title="Actual Size" pressed={isActualSize} onClick={toggle} />
      </InToolSlot>
      <img
        src={url}
        alt="The content, as a picture"
        onClick={toggle}
        onLoad={({ currentTarget }) =>
          setDimensions(`${currentTarget.naturalWidth} × ${currentTarget.naturalHeight}`)
        }
        onError={onBroken}
      />
    </div>
  );
}
