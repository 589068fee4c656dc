// Builds dist/web/: static files that work from any host, under any path.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'vite';
import { licensesOf } from './licenses.js';

const FOLDER = 'dist/web';

/**
 * What the worker needs at once. It is a file apart from the worker's own script, so that the
 * compiler can import it with no risk that a browser runs that script twice.
 */
const CORE = { name: 'core', tags: ['$initial'], test: /[\\/]src[\\/]/ };

/** Nobody reads the source of the library or the monitor in the page, and its comments are 5% of the load. */
const stripGuestComments = {
  name: 'strip-guest-comments',
  enforce: 'pre',
  load(id) {
    const path = /^(.*\/guest\/(?:fortran|monitor)\/.*\.cal)\?raw$/.exec(id)?.[1];
    const code = path && readFileSync(path, 'utf8').replace(/^\*.*|(?<=^[^'\n]*) +;.*/gm, '');
    return code && `export default ${JSON.stringify(code.replace(/(?<=^[^'\n]*) +/gm, ' '))};`;
  },
};

export async function buildPage() {
  const modules = [];
  const listModules = () => ({
    name: 'list-modules',
    renderChunk: (_, chunk) => void modules.push(...chunk.moduleIds),
  });
  await build({
    configFile: false,
    root: 'web',
    base: './',
    logLevel: 'warn',
    plugins: [listModules()],
    worker: {
      format: 'es',
      plugins: () => [stripGuestComments, listModules()],
      rolldownOptions: { output: { codeSplitting: { groups: [CORE] } } },
    },
    build: {
      outDir: `../${FOLDER}`,
      emptyOutDir: true,
      assetsDir: '',
      rolldownOptions: { checks: { bundlerTimings: false } },
      reportCompressedSize: false,
      // A test holds the size of the whole first load.
      chunkSizeWarningLimit: Infinity,
    },
  });
  writeFileSync(`${FOLDER}/licenses.txt`, licensesOf(modules));
}
