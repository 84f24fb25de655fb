/** Stands in for the stress panels while the matrix is not valid. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { AnswerOf } from '../api.ts';
import { precise } from '../format.ts';
import type { Baseline, Market } from '../market.ts';
import { Card, Fault, Faults } from '../parts/card.tsx';
import { useTask } from '../use-task.ts';

interface RepairProps {
  readonly market: Market;
  readonly baseline: Baseline;
  readonly validation: AnswerOf<'/correlation/matrix/validation'>;
  readonly onMarket: (market: Market) => void;
}

export function RepairPanel({ market, baseline, validation, onMarket }: RepairProps): JSX.Element {
  const [clicks, setClicks] = useState(0);
  const repair = useTask(clicks || undefined, (api) => api.post('/correlation/matrix/nearest', baseline));
  useEffect(() => {
    if (!repair.value) return;
    const { assetsCorrelationMatrix: matrix, departure } = repair.value;
    const message = `Repaired: this is the nearest valid matrix. No correlation moved by more than ${precise(departure.all?.maxAbsolute ?? 0)}.`;
    const notes = market.notes.filter(({ code }) => code !== 'invalid-estimate');
    onMarket({ ...market, matrix, notes: [...notes, { code: 'repaired', message }] });
  }, [repair.value]);
  return (
    <Card id="repair" title="These correlations cannot all be true" tasks={[repair]}>
      <p>
        In conflict: <b>{validation.conflict?.assets.map((asset) => market.names[asset - 1]).join(', ')}</b>
      </p>
      {validation.problems.map(({ message }) => (
        <Fault>{message}</Fault>
      ))}
      <button class="primary" onClick={() => setClicks(clicks + 1)}>
        Repair with the least change
      </button>
      <Faults tasks={[repair]} />
      <p class="hint">Stress tests need a valid matrix: a value at risk from this one would mean nothing.</p>
    </Card>
  );
}
