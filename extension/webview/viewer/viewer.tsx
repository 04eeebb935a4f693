import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Content, EditorSettings } from '../../editor/messages';
import { visible } from '../../text/inert';
import { Button, Notice } from '../controls';
import { useRequest } from '../use-request';
import { type Box, OpenBox } from './boxes';
import { useCommands, type ViewerControls } from './commands';
import { FilterBar } from './filter-bar';
import { FindBox } from './find-box';
import { HeaderHover, useHovered } from './header-hover';
import { onPageKey } from './keys';
import { LogBar } from './log/log-bar';
import { useLog } from './log/use-log';
import { copy, type Jump, jump, openInTextEditor } from './model/actions';
import { caretColumn, valueFilter } from './model/columns';
import { openFind } from './model/finding';
import type { GridColumn } from './model/grid';
import type { Extent } from './model/sources';
import { ViewerModel } from './model/viewer-model';
import { Remarks } from './remarks';
import { RowArea } from './row-area';
import { RecordPane } from './table/record-pane';
import { SummaryPane } from './table/summary-pane';
import { TableBar } from './table/table-bar';
import { useTable } from './table/use-table';
import { Toolbar, type WholeDocument } from './toolbar';

interface ViewerProps {
  /** Give the viewer a new `key` when this changes, or when the content does other than by growing. */
  content: Content;
  /** What the content is called, without the suffix of a compression. */
  name: string;
  /** Whether it is to have the syntax colours that go with that name. */
  hasColours?: boolean;
  extent: Extent;
  settings: EditorSettings;
  hasSeveralMembers: boolean;
  isFollowing: boolean;
  /** Each new object is gone to once. */
  jumpTo: Jump | undefined;
  /** Absent for content that cannot grow. */
  onFollow?: (isFollowing: boolean) => void;
  /** The user has moved into another member. */
  onMember?: (member: number) => void;
  /** Absent while the content is too large for a document, or is still being measured. */
  whole: WholeDocument | undefined;
}

/** Shows content of any size, by fetching only the rows in view. */
export function Viewer(props: ViewerProps): VNode {
  const { content, name, extent, settings, hasSeveralMembers, isFollowing, jumpTo } = props;
  const told = {
    extent,
    isFollowing,
    hasSeveralMembers,
    wrapsByDefault: settings.wordWrap,
    tabSize: settings.tabSize,
  };
  const [, setRevision] = useState(0);
  const model = useMemo(
    () =>
      new ViewerModel(content, name, { ...told, width: 80, height: 1 }, () =>
        setRevision((count) => count + 1),
      ),
    [],
  );
  const { viewport, navigator, table, shownGrid } = model;
  const area = useRef<HTMLDivElement>(null);
  const [findRequests, setFindRequests] = useState(0);
  const [box, setBox] = useState<Box>();
  const [summarized, setSummarized] = useState<GridColumn>();
  const [hovered, showHover] = useHovered();
  const focusText = (): void => area.current?.focus();
  const controls: ViewerControls = {
    find() {
      const { offset, column } = navigator.selection.caret;
      const focused = document.activeElement;
      // A caret that was never placed points at no word.
      const takesWord = focused === area.current && offset + column > 0;
      // The command can arrive late, and must not replace what has been put in the box since its key.
      if (!focused?.closest('.find-box')) openFind(model, takesWord);
      setFindRequests((count) => count + 1);
    },
    goTo: () => setBox((now) => ({ kind: 'goTo', requests: now?.kind === 'goTo' ? now.requests + 1 : 1 })),
    filterByTime: () => setBox({ kind: 'range' }),
    filterByColumn(filter) {
      const column = caretColumn(model);
      const start =
        filter ??
        (column &&
          ({
            ...valueFilter(column, '', false),
            comparison: column.isNumeric ? 'equals' : 'contains',
          } as const));
      if (start) setBox({ kind: 'column', start, isChange: filter !== undefined });
    },
    summarizeColumn() {
      setSummarized(caretColumn(model));
      model.choose({ showsRecord: false });
    },
    changeLayout: () => setBox({ kind: 'layout' }),
    toggleRecord: () => model.choose({ showsRecord: !model.options.showsRecord }),
    showHeader() {
      const tool = document.querySelector('button[data-header-of]');
      const anchor = (tool ?? area.current?.querySelector('.gutter'))?.getBoundingClientRect();
      if (anchor && model.member !== undefined) showHover({ member: model.member, anchor });
    },
    openInTextEditor() {
      // VS Code may have a better editor for bytes than its text editor.
      if (props.whole && model.isHex && model.form?.binary) props.whole.open();
      else openInTextEditor(model);
    },
    toggleFollow: () => props.onFollow?.(!isFollowing),
    takeFocus: focusText,
  };
  useCommands(model, controls);

  // After lone CRs, the scan may yet come to an LF, which changes the form.
  const formVersion = `${extent.version} ${model.form?.lineEnd === '\r' && extent.done}`;
  const { value: form, error: formError } = useRequest('textForm', model.view, formVersion);
  const isSource = props.hasColours && form?.binary === false;
  const { value: colours } = useRequest(
    'colours',
    isSource ? { ...model.view, name } : undefined,
    extent.version,
  );
  useLayoutEffect(() => {
    model.form = form ?? model.form;
    model.surround(told);
  }, [form, JSON.stringify(told)]);
  const log = useLog(model);
  const tableError = useTable(model, formVersion);
  const showsRecord = model.options.showsRecord && !model.isHex;
  const closePane = (): void => {
    focusText();
    setSummarized(undefined);
    model.choose({ showsRecord: false });
  };

  useLayoutEffect(() => {
    const mounted = new AbortController();
    document.addEventListener('keydown', (event) => onPageKey(model, event), mounted);
    // This serves Copy in the Edit menu.
    const onCopy = (): void => {
      if (document.activeElement === area.current && getSelection()?.isCollapsed) copy(model);
    };
    document.addEventListener('copy', onCopy, mounted);
    return () => {
      mounted.abort();
      model.dispose();
    };
  }, []);

  // A box that opens for Find Next leaves the focus in the text.
  useLayoutEffect(() => {
    if (!model.options.isFinding) setFindRequests(0);
  }, [model.options.isFinding]);

  // The strip of times takes a pass of its own, which is not worth it for a CSV file that has a column of them.
  const readsDelimited = model.searchFilters.some((each) => each.kind === 'rows' && each.delimiter);
  const isJudged = table.grid !== undefined;
  useLayoutEffect(() => {
    if (jumpTo && isJudged) jump(model, jumpTo);
  }, [jumpTo, isJudged]);

  const member = viewport.isSettled && navigator.isByUser ? model.member : undefined;
  useEffect(() => {
    if (member !== undefined) props.onMember?.(member);
  }, [member]);

  const error = formError ?? model.filtering.error ?? viewport.store.error ?? log.error ?? tableError;
  const retry = (): void => {
    viewport.store.error = undefined;
    model.filtering.resume();
    model.refresh();
  };

  return (
    <div
      class="viewer"
      style={{ '--line-height': `${settings.lineHeight}px`, tabSize: String(settings.tabSize) }}
    >
      <Toolbar
        model={model}
        controls={controls}
        canFollow={props.onFollow !== undefined}
        whole={props.whole}
        documentLimit={settings.documentLimit}
      />
      {error !== undefined && (
        <Notice tone="error">
          {visible(error)}
          <Button kind="link" onClick={retry}>
            Try again
          </Button>
        </Notice>
      )}
      {log.facts?.isLog && !model.isHex && !readsDelimited && (
        <LogBar model={model} facts={log.facts} clock={log.clock} onChooseRange={controls.filterByTime} />
      )}
      {shownGrid && <TableBar model={model} grid={shownGrid} controls={controls} />}
      <div class="above-text">
        {model.options.filters.length > 0 && (
          <FilterBar
            model={model}
            onLeave={focusText}
            onChooseRange={controls.filterByTime}
            onChangeColumnFilter={controls.filterByColumn}
          />
        )}
        {model.options.isFinding && (
          <FindBox model={model} focusRequests={findRequests} onLeave={focusText} />
        )}
      </div>
      <div class="viewer-main">
        <div class="viewer-body">
          {box && (
            <OpenBox
              key={box.kind}
              model={model}
              box={box}
              clock={log.clock}
              onClose={() => setBox((now) => (now?.kind === box.kind ? undefined : now))}
              onLeave={focusText}
            />
          )}
          <RowArea model={model} area={area} colours={model.isHex ? undefined : colours} />
          {error === undefined && <Remarks model={model} />}
        </div>
        {showsRecord ? (
          <RecordPane model={model} onClose={closePane} />
        ) : (
          summarized &&
          table.grid?.columns.includes(summarized) && (
            <SummaryPane
              key={JSON.stringify([summarized.id, model.filters])}
              model={model}
              grid={table.grid}
              column={summarized}
              onClose={closePane}
            />
          )
        )}
      </div>
      {hovered && (
        <HeaderHover key={hovered.member} content={content} version={extent.version} hovered={hovered} />
      )}
    </div>
  );
}
