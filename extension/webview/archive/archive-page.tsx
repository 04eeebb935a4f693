import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type ArchiveFacts, isContainerKind, type ListingSummary } from '../../../worker/protocol';
import type { PageFile } from '../../editor/messages';
import { shorten, visibleLines } from '../../text/inert';
import { formatCount, formatSize } from '../../text/quantities';
import { Button, Loading, Notice } from '../controls';
import { request } from '../host';
import { LayerNotice } from '../layer-notice';
import { Side } from '../layout/side';
import { fileAbilities, menuOf } from '../menus';
import type { PageProps } from '../page-props';
import { ProblemList } from '../problem-list';
import { type Fact, SummaryBar } from '../summary-bar';
import { useRequest } from '../use-request';
import { freshView, viewOfEntry, viewOfMember } from '../view-state';
import type { Jump } from '../viewer/model/actions';
import { fullPath } from './entry-actions';
import { EntrySection } from './entry-section';
import { EntryTree } from './entry-tree';

/** The page of a zip or a tar: its tree, and beside that the chosen entry. */
export function ArchivePage(props: PageProps & { archive: ArchiveFacts }): VNode {
  const { file, archive, view, wanted, update } = props;
  const { content } = file;
  const version = `${file.version} ${file.reading}`;
  const { value: summary, error } = useRequest('list', content, version);
  const [jump, setJump] = useState<Jump & { entry: string | undefined }>();
  const isCompressed = file.abilities.kind === 'stream';
  const entryAt = (path: string): string => fullPath(file, path);
  const entry = view.selected === undefined ? undefined : entryAt(view.selected);

  useEffect(() => {
    if (!wanted) return;
    if (wanted.offset !== undefined)
      setJump({ offset: wanted.offset, query: wanted.query, entry: wanted.entry });
    props.onArrive();
  }, [wanted]);

  if (error !== undefined) return props.failure(error);

  const enter = (path: string): void => update({ ...freshView, place: { entry: path } });
  const open = async (path: string): Promise<void> => {
    const chosen = { entry: entryAt(path), layers: 0 };
    const { contentKind } = await request('entry', chosen);
    // A document that is a zip inside, such as a spreadsheet, is a container like any other.
    if (isContainerKind(contentKind)) enter(chosen.entry);
    else await request('openEntry', chosen);
  };

  return (
    <main class="overview">
      {props.breadcrumb}
      <SummaryBar
        file={file}
        menu={menuOf('more', content, { ...fileAbilities(file), view: entry !== undefined })}
        faults={summary?.done ? summary : undefined}
        fraction={summary?.fraction ?? 0}
        isChecked={isCompressed}
        facts={factsOf(file, archive, summary)}
      >
        {isCompressed && (
          <Button
            icon="list-flat"
            title={`Show the members of the ${file.format} file`}
            onClick={() => update({ ...freshView, showsMembers: true })}
          >
            Members
          </Button>
        )}
        {!content.entry && (
          <Button
            icon="folder-opened"
            title="Add it to the Explorer"
            isOptional
            onClick={() => void request('command', { ...content, name: 'openAsFolder' })}
          >
            Open as Folder
          </Button>
        )}
      </SummaryBar>
      <LayerNotice file={file} update={update} />
      {archive.comment && (
        <Notice tone="info">
          <span class="zip-comment" tabIndex={0} role="group" aria-label="Comment of the zip">
            {visibleLines(shorten(archive.comment, 4000))}
          </span>
        </Notice>
      )}
      <div class="columns">
        <Side file={file} kind="tree">
          {summary ? (
            <>
              <ProblemList
                file={file}
                method="listingProblems"
                summary={summary}
                onChoose={({ member, entry: path }) => {
                  if (member !== null) update({ ...viewOfMember(member), showsMembers: true });
                  else if (path !== undefined) update(viewOfEntry(path, view.toggled));
                }}
              />
              <EntryTree
                file={file}
                archive={archive}
                version={version}
                summary={summary}
                view={view}
                update={update}
                onOpen={(path) => void open(path).catch(() => undefined)}
              />
            </>
          ) : (
            <Loading />
          )}
        </Side>
        <EntrySection
          key={`${entry ?? ''} ${version}`}
          file={file}
          entry={entry}
          view={view}
          update={update}
          jumpTo={jump?.entry === entry ? jump : undefined}
          onEnter={enter}
        />
      </div>
    </main>
  );
}

function factsOf(
  { format, abilities, compressedSize }: PageFile,
  archive: ArchiveFacts,
  summary: ListingSummary | undefined,
): Fact[] {
  const { done = false, fileCount = 0, size = 0 } = summary ?? {};
  const isInStream = abilities.kind === 'stream';
  return [
    { text: isInStream ? `${archive.format} in ${format}` : format },
    { text: formatCount(fileCount, 'file') + (done ? '' : ' so far') },
    {
      text: formatSize(compressedSize) + (isInStream || archive.compressesEntries ? ' compressed' : ''),
      title: formatCount(compressedSize, 'byte'),
    },
    { text: `${formatSize(size)} of content`, title: formatCount(size, 'byte') },
  ];
}
