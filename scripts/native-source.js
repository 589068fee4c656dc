// A Vitest plugin that builds src/ for Node itself to load. Under Vitest's own loader, every use of
// an imported name calls a getter, which is slow in the simulator's inner loops.
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { bundle } from './bundle.js';

const SOURCE = resolve('src') + sep;

export function nativeSource() {
  let isWanted = false;
  let built;
  return {
    name: 'native-source',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [/\/\.cache\/native-/] } } } }),

    configureVitest({ vitest: { config } }) {
      // Watching and coverage follow only the files that Vitest loads.
      isWanted = !config.watch && !config.coverage.enabled;
    },

    async resolveId(name, importer) {
      const path = importer && name.startsWith('.') ? resolve(dirname(importer), name) : '';
      if (!isWanted || !path.startsWith(SOURCE)) {
        return undefined;
      }
      built ??= buildSource();
      return join(await built, path.slice(SOURCE.length));
    },
  };
}

/** Returns the folder. Each run has its own, so that two can go at once. */
async function buildSource() {
  mkdirSync('.cache', { recursive: true });
  const folder = mkdtempSync(resolve('.cache', 'native-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));

  const files = readdirSync(SOURCE, { recursive: true });
  await bundle({
    entryPoints: files.filter((file) => /(?<!\.d)\.ts$/.test(file)).map((file) => SOURCE + file),
    outbase: SOURCE,
    outdir: folder,
    splitting: true,
    sourcemap: true,
  });
  return folder;
}
