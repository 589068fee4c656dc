// The esbuild settings shared by the package build and the development runner.
import { build } from 'esbuild';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';

/** Lets `import text from './file?raw'` embed a file, as Vite does for the tests. */
export const rawText = {
  name: 'raw-text',
  setup(builder) {
    builder.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: path.replace(/\?raw$/, ''),
      namespace: 'raw',
      pluginData: resolveDir,
    }));
    builder.onLoad({ filter: /./, namespace: 'raw' }, async ({ path, pluginData: folder }) => ({
      contents: await readFile(resolve(folder, path), 'utf8'),
      loader: 'text',
    }));
  },
};

export function bundle(options) {
  return build({
    bundle: true,
    format: 'esm',
    target: 'node20',
    platform: 'node',
    packages: 'external',
    plugins: [rawText],
    logLevel: 'warning',
    ...options,
  });
}
