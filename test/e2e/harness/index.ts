// Drives the packaged extension in a real VS Code: code-server, shown in a headless Chromium.
export { expectMatch, expectTexts } from './expect';
export { workbench } from './hooks';
export { launch, type LaunchOptions } from './launch';
export { PATIENCE_MS, retry, until } from './until';
export type { Workbench } from './workbench';
