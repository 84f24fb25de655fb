import { plot, type PlotOptions } from '@observablehq/plot';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { useWidth } from './use-width.ts';

export const INK = { main: '#1d4e89', alarm: '#b2182b', faint: '#8793a3' };

export function Chart({
  label,
  options,
}: {
  label: string;
  options: PlotOptions & { height: number };
}): JSX.Element {
  const [element, width] = useWidth();
  useLayoutEffect(() => {
    if (width > 0) element.current?.replaceChildren(plot({ width, style: { font: 'inherit' }, ...options }));
  });
  return (
    <div
      class="chart"
      ref={element}
      role="img"
      aria-label={label}
      style={{ height: `${options.height}px` }}
    />
  );
}
