import {
  Diagnostic,
  DiagnosticSeverity,
  Disposable,
  languages,
  Position,
  Range,
  type TextDocument,
  window,
  workspace,
} from 'vscode';
import type { DocumentLayout } from '../../worker/protocol';
import { documentsInTabs } from '../target';
import { scheme } from './address';
import type { Layouts } from './layouts';
import { placeOfProblem } from './positions';

/** The editor underlines no more than this. */
const mostDiagnostics = 500;

/** Lists the damage in each open document in the Problems panel. */
export function registerDiagnostics(layouts: Layouts): Disposable {
  const collection = languages.createDiagnosticCollection('gzlens');
  let latest = 0;

  // A document can outlive its tab by minutes, so the tabs say what is open.
  const update = async (): Promise<void> => {
    const turn = ++latest;
    const shown = new Set(documentsInTabs().map(String));
    collection.forEach((uri) => {
      if (!shown.has(uri.toString())) collection.delete(uri);
    });
    for (const document of workspace.textDocuments.filter(({ uri }) => shown.has(uri.toString()))) {
      const layout = await layouts.of(document);
      if (turn !== latest) return;
      collection.set(document.uri, layout && diagnosticsOf(document, layout));
    }
  };

  const onChange = (): void => void update();
  onChange();
  return Disposable.from(
    collection,
    workspace.onDidOpenTextDocument(({ uri }) => {
      if (uri.scheme === scheme) onChange();
    }),
    window.tabGroups.onDidChangeTabs(onChange),
    layouts.onDidChange(onChange),
  );
}

function diagnosticsOf(document: TextDocument, layout: DocumentLayout): Diagnostic[] {
  const { problems } = layout;
  return problems.slice(0, mostDiagnostics).map((found, index) => {
    const { problem } = found;
    const { line, character } = placeOfProblem(layout, found);
    const start = document.validatePosition(new Position(line, character));
    const range = new Range(start, document.lineAt(start).range.end);
    const isLastListed = index === mostDiagnostics - 1 && problems.length > mostDiagnostics;
    const diagnostic = new Diagnostic(
      range,
      isLastListed ? `${problem.message} The overview lists the problems after this one.` : problem.message,
      problem.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    );
    diagnostic.source = 'Gzip Lens';
    diagnostic.code = problem.kind;
    return diagnostic;
  });
}
