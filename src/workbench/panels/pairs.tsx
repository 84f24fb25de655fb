import type { JSX } from 'preact';
import { amount, change, correlation, pairName } from '../../charts/format.ts';
import { column, Table } from '../../charts/table.tsx';
import { useMarket } from '../market.ts';
import { Answered, Card } from '../parts/card.tsx';
import type { Book, Group } from '../study.ts';
import { useTask } from '../use-task.ts';

const LISTED = 10;

interface PairsProps {
  readonly book?: Book;
  /** `end` is the worse one: -1 for the lower bound, 1 for the upper. */
  readonly onPair: (pair: Group, end: number) => void;
}

export function PairsPanel({ book, onPair }: PairsProps): JSX.Element {
  const { names, references, weights } = useMarket();
  const ranking = useTask(book, (api, request) => api.post('/stress/pairs', { ...request, limit: LISTED }));
  const today = ranking.value?.baseline.valueAtRisk ?? 0;
  const rows = (ranking.value?.pairs ?? []).map((pair) => {
    // The slope cannot tell the worse end: it is 0 for a fully hedged book.
    const [first, second] = pair.assets.map((position) => weights[position - 1]);
    return { ...pair, end: first * second < 0 ? -1 : 1 };
  });
  const onOpen = (at: number): void =>
    onPair(
      rows[at].assets.map((position) => references[position - 1]),
      rows[at].end,
    );
  return (
    <Card
      id="pairs"
      title="The pairs that matter most"
      tasks={[ranking]}
      hint="Each alone at its worse bound. Choose one to stress it."
    >
      <Answered by={ranking}>
        <Table<(typeof rows)[number]>
          {...{ rows, onOpen }}
          columns={[
            column('Pair', ({ assets }) => pairName(names, assets)),
            column('Today', (pair) => correlation(pair.correlation)),
            column('At worst', ({ end, lowerBound, upperBound }) =>
              correlation(end < 0 ? lowerBound : upperBound),
            ),
            column('Value at risk then', ({ worstValueAtRisk }) => amount(worstValueAtRisk), 'optional'),
            column('Change', ({ worstValueAtRisk }) => change(worstValueAtRisk, today)),
          ]}
        />
      </Answered>
    </Card>
  );
}
