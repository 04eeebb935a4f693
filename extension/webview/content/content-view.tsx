import type { ComponentProps, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isMedia, withoutCompressionSuffix } from '../../text/names';
import { Button, Loading, StandIn } from '../controls';
import { request } from '../host';
import { InToolSlot } from '../tool-slot';
import type { UpdateView, ViewState } from '../view-state';
import { Viewer } from '../viewer/viewer';
import { ImageView } from './image-view';

interface ContentViewProps extends Omit<ComponentProps<typeof Viewer>, 'name'> {
  /** What the content is called: by its header, and by its file or entry. */
  names: string[];
  isBinary: boolean;
  view: ViewState;
  update: UpdateView;
}

/** Shows content in the way that suits it: an image as a picture, and all else in the viewer. */
export function ContentView({ names, isBinary, view, update, ...rest }: ContentViewProps): VNode {
  // A header's name often has the suffix that a file's name has lost, but is as often out of date.
  const [stored, own = stored] = names.map(withoutCompressionSuffix) as [string, string?];
  const viewer = { ...rest, name: own.includes('.') ? own : stored || own };
  const { content, extent, whole } = viewer;
  const [brokenVersion, setBrokenVersion] = useState<string>();
  const kind = brokenVersion === extent.version ? undefined : mediaKind(names, isBinary);
  if (kind && !extent.done && extent.size === 0) return <Loading />;
  if (!kind || !whole) return <Viewer {...viewer} />;

  // A match of a search is in the source.
  const showsSource = view.showsSource ?? viewer.jumpTo?.query !== undefined;
  const toggle = (
    <InToolSlot>
      <Button onClick={() => update({ showsSource: !showsSource })}>
        {showsSource ? 'Preview' : isBinary ? 'Show Bytes' : 'Show Source'}
      </Button>
    </InToolSlot>
  );
  return (
    <>
      {showsSource ? (
        <Viewer {...viewer} />
      ) : kind === 'playable' ? (
        <StandIn>
          VS Code has a player for this kind of file.
          <Button kind="primary" onClick={() => void request('openEntry', content)}>
            Open in the Player
          </Button>
        </StandIn>
      ) : (
        <ImageView
          content={content}
          version={extent.version}
          isSvg={kind === 'svg'}
          onBroken={() => setBrokenVersion(extent.version)}
        />
      )}
      {toggle}
    </>
  );
}

function mediaKind(names: string[], isBinary: boolean): 'raster' | 'svg' | 'playable' | undefined {
  const bare = names.map(withoutCompressionSuffix);
  if (!isBinary) return bare.some((name) => /\.svgz?$/i.test(name)) ? 'svg' : undefined;
  if (bare.some((name) => /\.(png|jpe?g|jpe|gif|bmp|ico|webp|avif)$/i.test(name))) return 'raster';
  return bare.some(isMedia) ? 'playable' : undefined;
}
