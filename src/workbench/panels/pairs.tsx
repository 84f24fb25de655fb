import type { JSX } from 'preact';
import { amount, change, correlation, pairName } from '../../charts/format.ts';
import type { Data } from '../data.ts';
import { useMarket } from '../market.ts';
import { Answered, Card } from '../parts/card.tsx';
import type { Book, Group } from '../study.ts';
import { useTask } from '../use-task.ts';

const LISTED = 10;

interface PairsProps {
  readonly data: Data;
  readonly book?: Book;
  /** `end` is the worse one: -1 for the lower bound, 1 for the upper. */
  readonly onPair: (pair: Group, end: number) => void;
}

export function PairsPanel({ data, book, onPair }: PairsProps): JSX.Element {
  const { names, references } = useMarket();
  const ranking = useTask(book, (api, request) => api.post('/stress/pairs', { ...request, limit: LISTED }));
  const today = ranking.value?.baseline.valueAtRisk ?? 0;
  return (
    <Card
      id="pairs"
      title="The pairs that matter most"
      tasks={[ranking]}
      hint="Each alone at its worse bound. Choose one to stress it."
    >
      <Answered by={ranking}>
        <table>
          <thead>
            <tr>
              <th>Pair</th>
              <th>Today</th>
              <th>At worst</th>
              <th class="optional">Value at risk then</th>
              <th>Change</th>
            </tr>
          </thead>
          <tbody>
            {ranking.value?.pairs.map((pair) => {
              // The slope cannot tell the worse end: it is 0 for a fully hedged book.
              const [first, second] = pair.assets.map(
                (position) => data.market.assetsWeights?.[position - 1] ?? 1,
              );
              const end = first * second < 0 ? -1 : 1;
              return (
                <tr>
                  <th>
                    <button
                      class="link"
                      onClick={() =>
                        onPair(
                          pair.assets.map((position) => references[position - 1]),
                          end,
                        )
                      }
                    >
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
