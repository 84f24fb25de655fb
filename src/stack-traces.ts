/** Node's own --enable-source-maps reads every map as each thread starts. This reads one only when a trace needs it. */
import { existsSync, readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';

const PLACE = /(file:\/\/\S+\/dist\/src\/[\w-]+\.js):(\d+):(\d+)/g;

const maps = new Map<string, SourceMap | undefined>();

function mapOf(bundle: string): SourceMap | undefined {
  const file = new URL(`${bundle}.map`);
  if (!maps.has(bundle) && existsSync(file))
    maps.set(bundle, new SourceMap(JSON.parse(readFileSync(file, 'utf8')) as SourceMapPayload));
  return maps.get(bundle);
}

/** The stack with each place in a bundle replaced by its place in the source. */
export function namingSource(stack: string): string {
  return stack.replace(PLACE, (place, bundle: string, line: string, column: string) => {
    const origin = mapOf(bundle)?.findOrigin(Number(line), Number(column));
    if (!origin || !('fileName' in origin)) return place;
    return `${origin.fileName.replace(/^(\.\.\/)+/, '')}:${origin.lineNumber}:${origin.columnNumber}`;
  });
}
