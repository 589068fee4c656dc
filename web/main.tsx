/** The workbench: a CRAY-1 in a page. What the page knows is in state.ts, and the machine is in a worker. */
import { render } from 'preact';
import { openFromAddress } from './keeping.js';
import { Page } from './page.js';
import './styles/theme.css';
import './styles/layout.css';
import './styles/controls.css';
import './styles/editor.css';
import './styles/timeline.css';
import './styles/machine.css';
import './styles/results.css';

openFromAddress();
render(<Page />, document.getElementById('page') as HTMLElement);
