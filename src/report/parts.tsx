import type { ComponentChildren, JSX } from 'preact';

/** The width of the printed text, in CSS pixels. */
export const PAGE_PX = 680;

interface TableProps {
  readonly head: readonly string[];
  /** A row begins with its name. */
  readonly rows: readonly (readonly ComponentChildren[])[];
  readonly class?: string;
}

export function Table({ head, rows, class: className }: TableProps): JSX.Element {
  return (
    <table class={className}>
      <thead>
        <tr>
          {head.map((title) => (
            <th>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...cells]) => (
          <tr>
            <th>{name}</th>
            {cells.map((cell) => (
              <td>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The places of the `most` highest scores, in their own order. */
export function highest(scores: readonly number[], most: number): number[] {
  return scores
    .map((_, at) => at)
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, most)
    .sort((a, b) => a - b);
}
