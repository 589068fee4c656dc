/** Small choices that outlast a reload. A tab's own comes first; a new tab gets the latest of any. */
type Name = 'open' | 'theme' | 'split';

export function readPreference(name: Name): string | undefined {
  try {
    const key = `cray1.${name}`;
    return sessionStorage.getItem(key) ?? localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writePreference(name: Name, value: string): void {
  try {
    sessionStorage.setItem(`cray1.${name}`, value);
    localStorage.setItem(`cray1.${name}`, value);
  } catch {
    // With no storage, the page works all the same.
  }
}
