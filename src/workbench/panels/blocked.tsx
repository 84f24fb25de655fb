/** Stands in for the tabs while today's risk cannot be computed. */
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Card } from '../parts/card.tsx';
import { MatrixView } from '../parts/matrix-view.tsx';
import type { PanelProps } from './panel.ts';

export function BlockedPanel({ data, outcomes }: PanelProps): JSX.Element {
  const conflict = outcomes.refusal?.problem.conflict?.assets.map((position) => position - 1);
  const matrix = useMemo(
    () => data.market.assetsCorrelationMatrix?.map((row) => row.map((value) => value ?? 0)),
    [data],
  );
  return (
    <Card
      id="blocked"
      title={conflict ? 'These correlations cannot all be true' : "Today's risk cannot be computed yet"}
      tasks={[outcomes]}
    >
      {matrix && conflict && (
        <MatrixView label="The correlations as loaded" matrix={matrix} marked={conflict} />
      )}
    </Card>
  );
}
