/** Light or dark: the system's choice, until the user makes one. */
import { signal } from '@preact/signals';
import { readPreference, writePreference } from './preferences.js';

const system = matchMedia('(prefers-color-scheme: dark)');

export const isDark = signal(false);

function apply(theme = readPreference('theme')): void {
  const dark = theme === undefined ? system.matches : theme === 'dark';
  // The style comes first, since those who hear the signal read their colours from it.
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  isDark.value = dark;
}

export function switchTheme(): void {
  const theme = isDark.value ? 'light' : 'dark';
  writePreference('theme', theme);
  apply(theme);
}

/** For what CSS cannot reach: the canvas and the terminal. The names are those of theme.css. */
export function themeValues(): (name: string) => string {
  const style = getComputedStyle(document.documentElement);
  const known = new Map<string, string>();
  return (name) => {
    const value = known.get(name) ?? style.getPropertyValue(`--${name}`).trim();
    known.set(name, value);
    return value;
  };
}

system.addEventListener('change', () => apply());
apply();
