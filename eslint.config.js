import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

/** The wings of src/, and the parts of each, lowest first. A part imports only from earlier ones. */
const PARTS = [
  ...['source', 'arithmetic', 'model', 'isa', 'formats', 'fortran-io'].map(
    (part) => `base/${part}/`,
  ),
  ...['cpu', 'translator', 'io', 'machine'].map((part) => `hardware/${part}/`),
  ...['linker', 'cal', 'fortran', 'driver', 'disassembly'].map((part) => `toolchain/${part}/`),
  ...['cos/', 'installation/', 'run-source.'].map((part) => `system/${part}`),
  ...['analysis', 'debugger'].map((part) => `inspect/${part}/`),
  'workbench/',
  'cli/',
];

/** What these may not import, although it comes earlier. */
const ALSO_CLOSED = { 'toolchain/': 'hardware/', 'toolchain/cal/': 'toolchain/linker/' };

const PORTABLE = 'Only src/cli may use the host; everything else must also run in a browser.';
const HOST_GLOBALS = ['process', 'Buffer', 'require', 'console', 'Date', 'performance'];

const MARKUP = '[name=/^(innerHTML|outerHTML|insertAdjacentHTML|dangerouslySetInnerHTML)$/]';

/** An import of a part of the same wing leaves out the wing's name. */
function spelling(target, from) {
  const wing = from.slice(0, from.indexOf('/') + 1);
  return target.replace(wing, `(${wing})?`);
}

function layerRules(part, place) {
  const closed = [
    ...PARTS.slice(place + 1),
    ...Object.keys(ALSO_CLOSED)
      .filter((from) => part.startsWith(from))
      .map((from) => ALSO_CLOSED[from]),
    'index.js',
  ];
  const patterns = [
    {
      regex: `^(\\.\\./)+(${closed.map((target) => spelling(target, part)).join('|')})`,
      message: `src/${part} may not import this: see the layers in docs/architecture.md.`,
    },
  ];
  const rules = { 'no-restricted-imports': ['error', { patterns }] };
  if (part !== 'cli/') {
    patterns.push({ regex: `^(node:|(${builtinModules.join('|')})$)`, message: PORTABLE });
    rules['no-restricted-globals'] = [
      'error',
      ...HOST_GLOBALS.map((name) => ({ name, message: PORTABLE })),
    ];
  }
  return { files: [part.endsWith('/') ? `src/${part}**/*.ts` : `src/${part}ts`], rules };
}

export default defineConfig(
  { ignores: ['dist', '.cache'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { curly: 'error', eqeqeq: 'error' },
  },
  {
    files: ['src/**/*.ts', 'web/**/*.{ts,tsx}'],
    extends: [tseslint.configs.strict],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['web/**/*.{ts,tsx}'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^node:|/cli/', message: PORTABLE }] },
      ],
      'no-restricted-syntax': ['error', { selector: MARKUP, message: 'Show it as text.' }],
    },
  },
  PARTS.map(layerRules),
);
