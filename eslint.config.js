import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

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
  {
    files: ['src/workbench/**/*.{ts,tsx}'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          name: 'preact/hooks',
          importNames: ['useEffect'],
          message: 'It runs a frame late, and so overwrites what was typed meanwhile. Use useLayoutEffect.',
        },
      ],
    },
  },
  // AssemblyScript declares an Error of its own, which the rule does not know.
  { files: ['src/engine/linalg/assembly/*.ts'], rules: { '@typescript-eslint/only-throw-error': 'off' } },
);
