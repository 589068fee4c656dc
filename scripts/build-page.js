// Builds dist/web/: static files that work from any host, under any path.
import { writeFileSync } from 'node:fs';
import { build } from 'vite';
import { licensesOf } from './licenses.js';

const FOLDER = 'dist/web';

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
    worker: { format: 'es', plugins: () => [listModules()] },
    build: {
      outDir: `../${FOLDER}`,
      emptyOutDir: true,
      assetsDir: '',
      reportCompressedSize: false,
      // A test holds the size of the whole first load.
      chunkSizeWarningLimit: Infinity,
    },
  });
  writeFileSync(`${FOLDER}/licenses.txt`, licensesOf(modules));
}
