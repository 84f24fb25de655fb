import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports run one way: src/http → routes → schemas → src/tables → src/engine → src/engine/linalg. */
function mayNotImport(files, regex, message) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] } };
}

export default defineConfig(
  globalIgnores(['dist', 'src/workbench/api-types.d.ts']),
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['{src,routes,schemas}/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      'max-lines': ['error', 300],
    },
  },
  // AssemblyScript declares an Error of its own, which the rule does not know.
  { files: ['src/engine/linalg/assembly/*.ts'], rules: { '@typescript-eslint/only-throw-error': 'off' } },
  mayNotImport(['routes/**'], '/src/http/|fastify', 'Routes know nothing of the server.'),
  mayNotImport(
    ['schemas/**'],
    '/routes/|/src/(?!engine/|tables/|messages/)|fastify',
    'Schemas know nothing of routes or the server.',
  ),
  mayNotImport(
    ['src/tables/**'],
    '/(http|routes|schemas|workbench)/|fastify|^zod',
    'Tables use the engine only.',
  ),
  mayNotImport(
    ['src/engine/**'],
    '^[^.]|/(http|tables|workbench|routes|schemas)/|/(settings|package-info)\\.ts',
    'The engine imports the engine only.',
  ),
  mayNotImport(
    ['src/engine/risk/measure.ts', 'src/engine/stress/noise.ts'],
    '^(?!@stdlib/)',
    'These files hold the distributions, and nothing else.',
  ),
  mayNotImport(
    ['src/engine/linalg/**'],
    '^(?!\\./|koffi$|ml-matrix$|node:(fs|module)$)',
    'Linear algebra stands on its two libraries and its own WebAssembly only.',
  ),
  mayNotImport(
    ['src/charts/**'],
    '^\\.\\./|^node:',
    'Charts run on the server and in the browser, and stand alone.',
  ),
  mayNotImport(
    ['src/workbench/**'],
    '/(engine|http|tables|routes|schemas)/|^node:',
    'The workbench uses the public API only.',
  ),
);
