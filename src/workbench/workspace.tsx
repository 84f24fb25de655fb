/** The state that the panels share for one matrix: the group, the slider, and whether the inputs are sound. */
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Market } from './market.ts';
import { ComparisonPanel } from './panels/comparison.tsx';
import { GroupPanel } from './panels/group.tsx';
import { MatrixPanel } from './panels/matrix.tsx';
import { PairsPanel } from './panels/pairs.tsx';
import { PortfolioPanel } from './panels/portfolio.tsx';
import { RepairPanel } from './panels/repair.tsx';
import { useTask } from './use-task.ts';

export function Workspace({
  market,
  onMarket,
}: {
  market: Market;
  onMarket: (market: Market) => void;
}): JSX.Element {
  const { names, matrix, weights, volatilities, measure } = market;
  const [group, setGroup] = useState(market.group);
  const [position, setPosition] = useState(0);

  const baseline = useMemo(() => ({ assetsNames: names, assetsCorrelationMatrix: matrix }), [names, matrix]);
  const check = useTask(baseline, (api, request) => api.post('/correlation/matrix/validation', request));
  const valid = check.value?.valid ? baseline : undefined;
  const draft = useMemo(
    () => valid && { ...valid, ...measure, assetsWeights: weights, assetsVolatilities: volatilities },
    [valid, measure, weights, volatilities],
  );
  // The other panels wait for this, so that a wrong weight is refused once, beside its field.
  const today = useTask(draft, (api, request) => api.post('/stress/var', request));
  const book = today.state === 'done' ? draft : undefined;

  const stressPair = (pair: number[], end: number): void => {
    setGroup(pair);
    setPosition(end);
    document.querySelector<HTMLElement>('#group [type=range]')?.focus();
  };
  return (
    <>
      <MatrixPanel {...{ baseline, check, group, position }} />
      {check.value?.valid === false ? (
        <RepairPanel {...{ market, baseline, onMarket }} validation={check.value} />
      ) : (
        <>
          <GroupPanel
            {...{ names, valid, book, group, position }}
            onGroup={setGroup}
            onPosition={setPosition}
          />
          <PortfolioPanel {...{ market, today, onMarket }} />
          <PairsPanel {...{ names, weights, book }} onPair={stressPair} />
          <ComparisonPanel {...{ baseline, book, group }} />
        </>
      )}
    </>
  );
}
