/** xterm.js, fitted to its pane and to the theme. */
import { effect } from '@preact/signals';
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import { order, progress } from '../state.js';
import { isDark, themeValues } from '../theme.js';
import { forgetLine, onTyping } from './keyboard.js';
import { screen } from './screen.js';

const SCROLLBACK_LINES = 5000;
const REVERSE_WRAP = '\x1b[?45h';

export function openTerminal(parent: HTMLElement): Terminal {
  const terminal = new Terminal({
    fontFamily: themeValues()('mono'),
    fontSize: 13,
    scrollback: SCROLLBACK_LINES,
    screenReaderMode: true,
    cursorInactiveStyle: 'none',
  });
  const fit = new FitAddon();
  terminal.loadAddon(fit);
  terminal.open(parent);
  terminal.textarea?.setAttribute('aria-label', 'Console input');
  fit.fit();
  new ResizeObserver(() => fit.fit()).observe(parent);

  // Tab moves the focus on, and Ctrl+C and Ctrl+V copy and paste, as anywhere else in a page.
  terminal.attachCustomKeyEventHandler(({ key, ctrlKey }) => {
    const isClipboard = ctrlKey && (key === 'v' || (key === 'c' && terminal.hasSelection()));
    return key !== 'Tab' && !isClipboard;
  });
  terminal.onData((data) => {
    // So that rubbing out can go back over the end of a row.
    terminal.write(REVERSE_WRAP);
    onTyping(data);
  });
  order.subscribe(forgetLine);
  effect(() => {
    terminal.options.cursorInactiveStyle = progress.value.awaitsInput ? 'outline' : 'none';
  });
  isDark.subscribe(() => {
    const colour = themeValues();
    terminal.options.theme = {
      background: colour('surface'),
      foreground: colour('ink'),
      cursor: colour('accent'),
      selectionBackground: colour('selection'),
      red: colour('bad'),
    };
  });
  screen.attach(terminal);
  return terminal;
}
