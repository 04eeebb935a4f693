import '@vscode/codicons/dist/codicon.css';
import './styles/page.css';
import './styles/controls.css';
import './styles/list.css';
import './styles/archive.css';
import './styles/layout.css';
import './styles/viewer.css';
import './styles/syntax.css';
import './styles/widgets.css';
import './styles/log.css';
import './styles/table.css';
import { render } from 'preact';
import { App } from './app';
import { focusFirst } from './focus';
import { vscode } from './host';

document.getElementById('opening')?.remove();
render(<App />, document.body);

// When VS Code gives the page the focus, the keys should do something at once.
window.addEventListener('focus', () => {
  if (document.activeElement === document.body) focusFirst();
});
for (const type of ['focus', 'blur'])
  window.addEventListener(type, () => vscode.postMessage({ type: 'focus', hasFocus: type === 'focus' }));
