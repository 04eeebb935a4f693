// Holds the layers that docs/architecture.md draws. `npm run lint` runs it.

// The folders of src/, lowest first. A file imports only from its own folder and those before it, types included.
// `formats/*` stands for every format that is not named, so a new stream format or archive needs no line here.
const layers = `
  base base/bytes
  platform platform/lazy platform/files platform/output platform/stage platform/cache
  codecs codecs/deflate/kernel codecs/deflate codecs/checksums codecs/*
  core/text core/names core/decode core/seek core/read core/write core/archive core/format
  content content/log content/table content/warc
  formats/foreign
  formats/gzip/read formats/gzip/write formats/gzip/parallel formats/gzip/recover formats/gzip
  formats/*
  formats/zip/records formats/zip/crypto formats/zip/read formats/zip/write formats/zip
  formats
  open open/parts open/rotated open/small
  operations/search/texts operations/search operations/read operations/write operations/extract operations/zip
  operations/view operations/compare operations/patterns
`
  .trim()
  .split(/\s+/);

/** The files of a layer. */
function filesOf(layer) {
  if (!layer.endsWith('/*')) return `^src/${layer}/[^/]+$`;
  const parent = layer.slice(0, -1);
  const named = layers.filter((other) => other !== layer && other.startsWith(parent));
  return `^src/(?!${named.map((other) => `${other}/`).join('|')})${parent}[^/]+/`;
}

const entryPoints = '^src/(index|thread)\\.ts$';
const aFormat = '^src/formats/(?!foreign/)[^/]+/';

const rules = [
  ...layers.map((layer, index) => ({
    name: `${layer} imports only downwards`,
    from: { path: filesOf(layer) },
    to: { path: '^src/', pathNot: layers.slice(0, index + 1).map(filesOf) },
  })),
  {
    name: 'every folder has its place among the layers',
    from: { path: '^src/', pathNot: [entryPoints, ...layers.map(filesOf)] },
    to: {},
  },
  { name: 'no circle of files', from: {}, to: { circular: true } },
  {
    name: 'formats are reached through the registry',
    comment: 'Editing a zip is the exception, since the library exports that by name.',
    from: { pathNot: ['^src/(formats|operations/zip)/', entryPoints] },
    to: { path: aFormat },
  },
  {
    name: "only the platform layer imports Node's modules",
    from: { path: '^src/', pathNot: '^src/platform/' },
    to: { dependencyTypes: ['core'] },
  },
  {
    name: 'the library imports none of its users',
    from: { path: '^src/' },
    to: { path: '^(worker|cli|extension)/' },
  },
  {
    name: 'the worker imports only the library',
    from: { path: '^worker/' },
    to: { path: '^(cli|extension)/' },
  },
  { name: 'the CLI imports only the library', from: { path: '^cli/' }, to: { path: '^(worker|extension)/' } },
  {
    name: 'the extension imports only the protocol',
    from: { path: '^extension/' },
    to: { path: '^(src|cli|worker)/', pathNot: '^worker/protocol\\.ts$' },
  },
  {
    name: 'only the extension talks to VS Code',
    from: { path: '^(src|worker|cli|extension/webview)/' },
    to: { path: '(^|/)vscode($|/index)' },
  },
  {
    name: 'the page runs in a browser',
    from: { path: '^extension/webview/' },
    to: { dependencyTypes: ['core'] },
  },
];

module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: { tsPreCompilationDeps: true, doNotFollow: { path: '^(node_modules|dist)/' } },
};
