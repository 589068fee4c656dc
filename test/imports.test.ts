import { build } from 'esbuild';
import { expect, test } from 'vitest';

/** The files of each of these follow a recursive grammar, and so must call each other. */
const GRAMMARS = ['src/toolchain/fortran/front/expressions/', 'src/toolchain/fortran/lower/'];

/** For each file, those that it imports at run time. Imports of types alone are gone by then. */
async function importGraph() {
  const { metafile } = await build({
    entryPoints: ['src/index.ts', 'src/cli/main.ts', 'web/main.tsx', 'web/worker/worker.ts'],
    bundle: true,
    packages: 'external',
    external: ['*?raw', '*.css', '*.svg'],
    format: 'esm',
    outdir: 'unused',
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  const graph = new Map();
  for (const [file, { imports }] of Object.entries(metafile.inputs)) {
    const own = imports.filter(({ external }) => !external);
    graph.set(
      file,
      own.map(({ path }) => path),
    );
  }
  return graph;
}

/** A depth-first search, which gives a circle for each edge that leads back along its path. */
function circlesOf(graph) {
  const circles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) {
      circles.push(path.slice(path.indexOf(file)));
    } else if (!done.has(file)) {
      graph.get(file).forEach((next) => visit(next, [...path, file]));
      done.add(file);
    }
  };
  graph.forEach((_, file) => visit(file, []));
  return circles;
}

test('no files import each other in a circle, except those of a recursive grammar', async () => {
  const circles = circlesOf(await importGraph());
  const isGrammar = (circle) =>
    GRAMMARS.some((folder) => circle.every((file) => file.startsWith(folder)));
  expect(circles.filter(isGrammar)).not.toEqual([]);
  expect(circles.filter((circle) => !isGrammar(circle))).toEqual([]);
});
