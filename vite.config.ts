import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src/workbench',
  // Relative, so that the page also works under a proxy's path prefix.
  base: './',
  logLevel: 'warn',
  build: { outDir: '../../dist/workbench', emptyOutDir: true },
});
