import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { forSpreadsheet, type RecordDetail } from '../../../../worker/protocol';
import { visible, visibleLines } from '../../../text/inert';
import { formatNumber } from '../../../text/quantities';
import { Button, Notice } from '../../controls';
import { request } from '../../host';
import { useRequest } from '../../use-request';
import { type Grid, titleOf } from '../model/grid';
import type { ViewerModel } from '../model/viewer-model';
import { DetailPane } from './detail-pane';

/** A key, a string, a number or a word, in JSON that is known to be valid. */
const jsonToken = /("(?:[^"\\]|\\.)*"(?::)?|-?\d[\d.eE+-]*|true|false|null)/;

/** The caret's record, whole. */
export function RecordPane({ model, onClose }: { model: ViewerModel; onClose: () => void }): VNode {
  const { view, table, navigator, surroundings } = model;
  const params = { ...view, line: navigator.selection.caret.line, dialect: table.grid?.facts.dialect };
  const { value: record, error } = useRequest('record', params, surroundings.extent.version);
  const body = useMemo(() => record && bodyOf(record, table.grid), [record]);
  const tools = record && (
    <>
      <Button
        icon="copy"
        title="Copy the Record"
        disabled={record.isCut}
        onClick={() => void request('copyText', record.text ?? asTwoColumns(record, table.grid))}
      />
      <Button
        icon="go-to-file"
        title="Open the Record as a Document"
        onClick={() => {
          const { offset, length, isJson } = record;
          void request('openRecord', { ...view, offset, length, isJson });
        }}
      />
    </>
  );
  const title = record ? `Record in line ${formatNumber(record.line)}` : 'Record';
  return (
    <DetailPane model={model} title={title} tools={tools} onClose={onClose}>
      {error !== undefined && <Notice tone="error">{visible(error)}</Notice>}
      {record?.isCut && (
        <Notice tone="info">This is only its start. Open it as a document for the rest.</Notice>
      )}
      {body}
    </DetailPane>
  );
}

/** The names and values of the fields. A value is absent if the row is too short to have it. */
function fieldsOf(
  { fields = [] }: RecordDetail,
  grid: Grid | null | undefined,
): [string, string | undefined][] {
  const length = Math.max(fields.length, grid?.facts.rowWidth ?? 0);
  return Array.from({ length }, (_, at) => [titleOf(at, grid?.columns.at(at)?.name), fields.at(at)]);
}

function asTwoColumns(record: RecordDetail, grid: Grid | null | undefined): string {
  return fieldsOf(record, grid)
    .map(([name, value = '']) => `${forSpreadsheet(name)}\t${forSpreadsheet(value)}`)
    .join('\n');
}

function bodyOf(record: RecordDetail, grid: Grid | null | undefined): VNode {
  const { text, isJson } = record;
  if (text !== undefined) return <pre>{isJson ? coloured(visibleLines(text)) : visibleLines(text)}</pre>;
  return (
    <dl class="record-fields">
      {fieldsOf(record, grid).map(([name, value]) => (
        <>
          <dt>{visible(name)}</dt>
          {value ? (
            <dd>{visibleLines(value)}</dd>
          ) : (
            <dd class="absent">{value === '' ? 'empty' : 'missing'}</dd>
          )}
        </>
      ))}
    </dl>
  );
}

function coloured(json: string): ComponentChildren {
  return json.split(jsonToken).map((part, index) => {
    if (index % 2 === 0) return part;
    const scope = part.endsWith(':')
      ? 'attr'
      : part.startsWith('"')
        ? 'string'
        : /\d/.test(part)
          ? 'number'
          : 'literal';
    return <span class={`syntax-${scope}`}>{part}</span>;
  });
}
