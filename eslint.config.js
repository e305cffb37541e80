import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import typescript from 'typescript-eslint';

const PURE = ['common', 'futures', 'engine', 'execution'];

/** What each folder of src-main may import. Imports point one way, down this list. */
const LAYERS = {
  hosts: ['api', 'common', 'engine', 'exporting', 'importing'],
  api: ['jobs', 'store', 'importing', 'exporting', ...PURE],
  jobs: ['store', 'importing', 'exporting', 'native', ...PURE],
  store: PURE,
  importing: ['common', 'futures'],
  exporting: PURE,
  execution: ['common', 'futures', 'engine'],
  engine: ['common', 'futures', 'native'],
  futures: ['common'],
  common: [],
};

/** The engine's stages, from a forecast's inputs to its report. None imports a later one. */
const STAGES = [
  'limits',
  'accounting',
  'inference',
  'fitting',
  'deciding',
  'sizing',
  'reporting',
  'paper',
];

const NO_ELECTRON = { regex: '^electron$', message: 'Only hosts/electron imports Electron.' };
const NO_IO = { regex: '^(node:|better-sqlite3)', message: 'This layer does no I/O.' };

/** A flag or a command within a sentence. `var(--name)` is CSS. */
const COMMAND_LINE = String.raw`/(?<!var)[\s("]--[a-z]|(^|[\s("])ballast [a-z]/`;
const NO_FLAGS = {
  selector: [
    'Literal[value',
    'TemplateElement[value.raw',
    'SvelteText[value',
    'SvelteLiteral[value',
  ]
    .map((text) => `${text}=${COMMAND_LINE}]`)
    .join(', '),
  message:
    'Only hosts/cli names a flag or a command. Give the message a Remedy (common/remedies.ts).',
};

function restrict(files, patterns) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function layerRules(layer, ...also) {
  const barred = [...Object.keys(LAYERS), 'native'].filter(
    (other) => ![layer, ...LAYERS[layer], ...also].includes(other),
  );
  return {
    regex: `^(\\.\\./)+(${[...barred, 'src-renderer'].join('|')})/`,
    message: `${layer} may import only from: ${LAYERS[layer].join(', ') || 'itself'}.`,
  };
}

export default defineConfig(
  globalIgnores(['out', 'dist', 'test/output']),
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src-main/**/*.ts', 'native/*.ts', 'src-renderer/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, extraFileExtensions: ['.svelte'] } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unnecessary-condition': [
        'error',
        { allowConstantLoopConditions: true },
      ],
    },
  },
  {
    files: ['src-renderer/**', 'test/{e2e,bench,hosts/electron}/**'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
    // A button with no type submits whichever form its component is put in.
    rules: { 'svelte/button-has-type': 'error' },
  },
  {
    files: ['src-main/**', 'src-renderer/**', 'native/**'].map(
      (folder) => `${folder}/*.{ts,svelte}`,
    ),
    ignores: ['src-main/hosts/cli/**'],
    rules: { 'no-restricted-syntax': ['error', NO_FLAGS] },
  },
  Object.keys(LAYERS).map((layer) =>
    restrict(
      [`src-main/${layer}/**`],
      [layerRules(layer), NO_ELECTRON, ...(PURE.includes(layer) ? [NO_IO] : [])],
    ),
  ),
  ['{study,features,data,risk}', ...STAGES.slice(0, -1)].map((stage, at) =>
    restrict(
      [`src-main/engine/${stage}/**`],
      [
        layerRules('engine'),
        NO_ELECTRON,
        NO_IO,
        {
          regex: `^(\\.\\./)+(${STAGES.slice(at).join('|')})/`,
          message: `The engine's stages import one way: ${STAGES.join(', ')}.`,
        },
      ],
    ),
  ),
  restrict(
    ['src-main/store/**'],
    [
      layerRules('store', 'importing'),
      NO_ELECTRON,
      {
        regex: '/importing/',
        allowTypeImports: true,
        message: 'The store only stores. An import is put in order in jobs/data.',
      },
    ],
  ),
  restrict(
    ['src-main/importing/{plan,misfits,joins,links}.ts'],
    [layerRules('importing'), NO_ELECTRON, NO_IO],
  ),
  restrict(['src-main/hosts/electron/**'], [layerRules('hosts')]),
  restrict(
    ['native/**'],
    [
      { regex: 'src-(main|renderer)/', message: 'The kernel knows nothing of the app.' },
      NO_ELECTRON,
      NO_IO,
    ],
  ),
  restrict(
    ['src-renderer/**'],
    [
      {
        regex: 'src-main/(?!api/contract$)|/native/',
        message: 'The page knows only api/contract.',
      },
      NO_ELECTRON,
      NO_IO,
    ],
  ),
);
