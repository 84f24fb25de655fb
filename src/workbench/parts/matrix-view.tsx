/** The heatmap, made live: it follows the chosen order, zooms to a sector, and reads out the cell that is pointed at. */
import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { cellsOf, largestOf, reachFor } from '../../charts/cells.ts';
import { pairName, precise } from '../../charts/format.ts';
import { Heatmap } from '../../charts/heatmap.tsx';
import { ORDERS, useMarket } from '../market.ts';
import { Choice, choicesOf } from './fields.tsx';
import { useWidth } from './use-width.ts';

/** About the pixels that the widest heatmap has. */
const MOST_CELLS = 600;

/** Beside the names of groups, which are text. */
const [HELD, MARKED] = [0, 1];

const MOVES: Partial<Record<string, [number, number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

interface MatrixProps {
  readonly label: string;
  readonly matrix: readonly (readonly number[])[];
  /** With this, the change from it is shown. */
  readonly from?: readonly (readonly number[])[];
  /** The end of the scale of changes, for heatmaps that share one. */
  readonly reach?: number;
  readonly marked?: readonly number[];
  /** Shows these assets alone, and no controls. */
  readonly only?: readonly number[];
  /** More controls. */
  readonly children?: ComponentChildren;
}

export function MatrixView({
  label,
  matrix,
  from,
  reach,
  marked = [],
  only,
  children,
}: MatrixProps): JSX.Element {
  const { names, sectors, groups, held, membersOf, arrange, order: sorting, setOrder } = useMarket();
  const [area, width] = useWidth();
  const [zoom, setZoom] = useState<string | number>(held.length < names.length ? HELD : 'all');
  const [pointed, setPointed] = useState<number[]>();

  const ofZoom = zoom === HELD ? [...new Set([...held, ...marked])] : marked;
  const wanted = only ?? (typeof zoom === 'string' ? membersOf(zoom) : ofZoom);
  const valueAt = (i: number, j: number): number => matrix[i][j] - (from?.[i][j] ?? 0);
  const { order, bands } = useMemo(
    () => arrange(wanted.length > 0 ? wanted : membersOf('all')),
    [arrange, wanted.join()],
  );
  const cells = useMemo(() => cellsOf(valueAt, order, MOST_CELLS), [matrix, from, order]);
  const scale = useMemo(() => from && reachFor(reach ?? largestOf(cells)), [cells, reach]);

  const n = order.length;
  const cursor = pointed?.map((place) => Math.max(0, Math.min(n - 1, Math.floor(place))));
  const onPointer = ({ clientX, clientY, currentTarget }: PointerEvent): void => {
    const box = (currentTarget as Element).getBoundingClientRect();
    setPointed([(n * (clientY - box.top)) / box.height, (n * (clientX - box.left)) / box.width]);
  };
  const onKey = (event: KeyboardEvent): void => {
    const move = MOVES[event.key];
    if (!move) return;
    event.preventDefault();
    setPointed(move.map((step, axis) => (cursor?.[axis] ?? 0) + step * (event.shiftKey ? 10 : 1)));
  };
  const zooms = new Map<string | number, string>([
    ...(zoom === HELD || held.length < names.length ? [[HELD, 'Held assets'] as const] : []),
    ['all', 'All assets'],
    ...(marked.length > 1 ? [[MARKED, 'The outlined assets'] as const] : []),
    ...[...groups.keys()].map((name) => [name, name] as const),
  ]);
  return (
    <figure class="matrix">
      {!only && (
        <div class="row">
          {children}
          <Choice
            isBare
            label="Order"
            value={sorting}
            choices={choicesOf(ORDERS).filter(([key]) => key !== 'sector' || sectors.size > 0)}
            onChange={setOrder}
          />
          {zooms.size > 1 && <Choice isBare label="Show" value={zoom} choices={zooms} onChange={setZoom} />}
        </div>
      )}
      <div
        class="cells"
        ref={area}
        tabIndex={0}
        role="application"
        aria-label={`${label}. The arrow keys read its cells.`}
        onBlur={() => setPointed(undefined)}
        onKeyDown={onKey}
      >
        {width > 0 && (
          <Heatmap
            {...{ label, width, names, order, cells, marked }}
            reach={scale}
            bands={!only && (zoom === HELD || zoom === 'all') ? bands : []}
          >
            {cursor && <rect y={cursor[0]} x={cursor[1]} width={1} height={1} />}
            <rect
              class="pointer"
              width={n}
              height={n}
              stroke="none"
              onPointerMove={onPointer}
              onPointerDown={onPointer}
              onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setPointed(undefined)}
            />
          </Heatmap>
        )}
      </div>
      <figcaption aria-live="polite">
        {cursor && (
          <>
            <span>
              {pairName(
                names,
                cursor.map((at) => order[at] + 1),
              )}
            </span>{' '}
            <b>{precise(valueAt(order[cursor[0]], order[cursor[1]]))}</b>
          </>
        )}
      </figcaption>
    </figure>
  );
}
