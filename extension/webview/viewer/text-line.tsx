import type { CSSProperties, VNode } from 'preact';
import type { Colours } from '../../../worker/protocol';
import { formatNumber } from '../../text/quantities';
import type { TextLine } from './model/layout';
import { selectedColumns } from './model/selection';
import type { ViewerModel } from './model/viewer-model';
import type { AnsiStyle } from './text/ansi';
import { hexOffset } from './text/hex';
import { cutRuns } from './text/runs';

/** A row of 8 KiB can hold thousands of matches. Past this many on a screen line, only the current one is marked. */
const mostMarked = 200;

interface TextLineProps {
  model: ViewerModel;
  line: TextLine;
  /** The syntax colours of the line's row. */
  colours: Colours[number];
}

/** One screen line of text, with its number, its matches, the selection and the caret. */
export function TextLineView({ model, line, colours = [] }: TextLineProps): VNode {
  const { entry, start, end } = line;
  const { row, tick } = entry;
  const { hex } = model.viewport.layout.options;
  const { selection } = model.navigator;
  const current = model.search.current?.index;
  const isLast = end === row.text.length;

  const selected = selectedColumns(selection, row, hex);
  const matches = (row.matches ?? [])
    .filter((match) => match.end > start && match.start < end)
    .filter(({ index }, place) => place < mostMarked || index === current);
  const isCaretRow = selection.caret.offset === row.offset;
  const { column } = selection.caret;
  const isOnLine = (at: number): boolean => at >= start && (at < end || isLast);
  const hasCaret = isCaretRow && isOnLine(column);
  const cuts = [...matches, ...(selected ? [selected] : [])].flatMap((range) => [range.start, range.end]);
  const starts = (row.memberStarts ?? []).filter((each) => isOnLine(each.column));
  cuts.push(...starts.map((each) => each.column), ...(hasCaret ? [column] : []));
  const scopes = colours.filter(([from, to]) => to > start && from < end);
  cuts.push(...scopes.flatMap(([from, to]) => [from, to]));
  cuts.sort((a, b) => a - b);

  const parts = cutRuns(line.runs, start, end, cuts);
  const spans = parts.map((run) => {
    const match = matches.find((each) => each.start <= run.start && run.start < each.end);
    const isSelected = selected && selected.start <= run.start && run.start < selected.end;
    const scope = scopes.find(([from, to]) => from <= run.start && run.start < to)?.[2];
    const classes = [
      scope && run.kind !== 'control' ? `syntax-${scope}` : run.kind,
      isSelected && 'selected',
      match && (match.index === current ? 'match current' : 'match'),
    ];
    return (
      <span
        class={classes.filter(Boolean).join(' ')}
        style={run.style && cssOf(run.style, Boolean(isSelected) || match !== undefined)}
        data-start={run.start}
        data-end={run.end}
      >
        {run.text}
      </span>
    );
  });
  // These take no room. The later ones go in first, so that the earlier ones still find their places.
  const between = [
    ...starts.map(({ member, column: at }) => ({
      at,
      mark: <span class="member-start" data-header-of={member} />,
    })),
    ...(hasCaret ? [{ at: column, mark: <span class="caret" /> }] : []),
  ];
  for (const { at, mark } of between.sort((a, b) => b.at - a.at))
    spans.splice(parts.filter((run) => run.start < at).length, 0, mark);

  const number = hex ? hexOffset(row.offset) : row.continued ? '⋯' : row.line;
  const caption = `${hex ? 'Offset' : `Line ${formatNumber(row.line)} ${row.continued ? 'goes on' : 'starts'} at offset`} ${formatNumber(row.offset)}`;
  return (
    <div class={isCaretRow ? 'line active' : 'line'}>
      <span
        class={tick && start === 0 ? 'gutter tick' : 'gutter'}
        data-header-of={row.member}
        data-caption={caption}
      >
        {start === 0 && number}
      </span>
      <span class={isLast && selected?.end === Infinity ? 'text selected-end' : 'text'}>{spans}</span>
    </div>
  );
}

function cssOf(style: AnsiStyle, isHighlighted: boolean): CSSProperties {
  const color = style.inverse ? (style.background ?? 'var(--vscode-editor-background)') : style.color;
  const background = style.inverse ? (style.color ?? 'var(--vscode-editor-foreground)') : style.background;
  return {
    // A highlight takes the place of a background, and so of the colour that was chosen to go with it.
    ...(!(isHighlighted && background) && { color, backgroundColor: background }),
    fontWeight: style.bold ? 'bold' : undefined,
    fontStyle: style.italic ? 'italic' : undefined,
    textDecoration: style.underline ? 'underline' : undefined,
    opacity: style.dim ? 0.7 : undefined,
  };
}
