import type { JSX } from 'preact';

/** Headline figures. Each is a title, a figure, and perhaps a remark. */
export function Figures({ items }: { items: readonly (readonly [string, string, string?])[] }): JSX.Element {
  return (
    <dl class="figures">
      {items.map(([title, figure, remark]) => (
        <div>
          <dt>{title}</dt>
          <dd>{figure}</dd>
          {remark && <dd class="hint">{remark}</dd>}
        </div>
      ))}
    </dl>
  );
}
