import type { JSX } from 'preact';
import { amount, change, correlation } from '../format.ts';
import { pairName, type Book } from '../market.ts';
import { Answered, Card, Faults } from '../parts/card.tsx';
import { useTask } from '../use-task.ts';

const LISTED = 10;

interface PairsProps {
  readonly names: string[];
  readonly weights: number[];
  readonly book?: Book;
  /** `end` is the worse one: -1 for the lower bound, 1 for the upper. */
  readonly onPair: (pair: number[], end: number) => void;
}

export function PairsPanel({ names, weights, book, onPair }: PairsProps): JSX.Element {
  const ranking = useTask(book, (api, request) => api.post('/stress/pairs', { ...request, limit: LISTED }));
  const today = ranking.value?.baseline.valueAtRisk ?? 0;
  return (
    <Card id="pairs" title="The pairs that matter most" tasks={[ranking]}>
      <p class="hint">Each alone at its worse bound. Choose one to stress it.</p>
      <Faults tasks={[ranking]} />
      <Answered by={ranking}>
        <table>
          <thead>
            <tr>
              <th>Pair</th>
              <th>Today</th>
              <th>At worst</th>
              <th class="optional">VaR then</th>
              <th>Change</th>
            </tr>
          </thead>
          <tbody>
            {ranking.value?.pairs.map((pair) => {
              // The slope cannot tell the worse end: it is 0 for a fully hedged book.
              const [first, second] = pair.assets.map((position) => weights[position - 1]);
              const end = first * second < 0 ? -1 : 1;
              return (
                <tr>
                  <th>
                    <button class="link" onClick={() => onPair(pair.assets, end)}>
                      {pairName(names, pair.assets)}
                    </button>
                  </th>
                  <td>{correlation(pair.correlation)}</td>
                  <td>{correlation(end < 0 ? pair.lowerBound : pair.upperBound)}</td>
                  <td class="optional">{amount(pair.worstValueAtRisk)}</td>
                  <td>{change(pair.worstValueAtRisk, today)}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </Answered>
    </Card>
  );
}
