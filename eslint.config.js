import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

/** The folders of src/, lowest first. A folder imports only from earlier rows. */
const LAYERS = [
  ['source'],
  ['arithmetic'],
  ['isa'],
  ['formats'],
  ['cpu'],
  ['translator'],
  ['io'],
  ['machine'],
  ['cal', 'linker'],
  ['fortran'],
  ['cos'],
  ['toolchain'],
  ['system'],
  ['analysis'],
  ['debugger'],
  ['workbench'],
  ['cli'],
];

const PORTABLE = 'Only src/cli may use the host; everything else must also run in a browser.';
const HOST_GLOBALS = ['process', 'Buffer', 'require', 'console', 'Date', 'performance'];

const MARKUP = '[name=/^(innerHTML|outerHTML|insertAdjacentHTML|dangerouslySetInnerHTML)$/]';

function layerRules(folder, row) {
  const above = LAYERS.slice(row)
    .flat()
    .filter((other) => other !== folder);
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...above.map((other) => `${other}/`), 'index\\.js'].join('|')})`,
      message: `src/${folder} may import only from the layers below it.`,
    },
  ];
  const rules = { 'no-restricted-imports': ['error', { patterns }] };
  if (folder !== 'cli') {
    patterns.push({ regex: `^(node:|(${builtinModules.join('|')})$)`, message: PORTABLE });
    rules['no-restricted-globals'] = [
      'error',
      ...HOST_GLOBALS.map((name) => ({ name, message: PORTABLE })),
    ];
  }
  return { files: [`src/${folder}/**/*.ts`], rules };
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
  LAYERS.flatMap((folders, row) => folders.map((folder) => layerRules(folder, row))),
);
