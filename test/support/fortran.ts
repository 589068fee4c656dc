import { formatDiagnostic, runSource } from '../../src/index.js';

/** Joins statements into cards. A leading number is a label, and a long statement is continued. */
export function fortran(...lines) {
  const cards = lines.flat().map((line) => {
    const [, label = '', text] = /^(?:(\d+) )?(.*)$/s.exec(line);
    return `${label.padEnd(6)}${text.match(/.{1,66}/g).join('\n     +')}`;
  });
  return `${cards.join('\n')}\n`;
}

export function runFortran(text, options = {}) {
  const result = runSource([{ name: 'a.f', text }], { maxClocks: 1e9, ...options });
  return { ...result, message: result.problem && formatDiagnostic(result.problem) };
}
