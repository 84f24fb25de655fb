/** One pixel for each cell on a canvas, which is as quick for 500 assets as for 5; names and values lie over it. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { correlation, precise } from '../format.ts';
import { pairName } from '../market.ts';
import { GRADIENT, isDark, pixelFor } from './colours.ts';
import { useWidth } from './use-width.ts';

const LABEL_PX = 15;
const VALUE_PX = 24;
const WHOLE_VALUE_PX = 38;
const MOST_OUTLINED = 60;
const MOVES: Partial<Record<string, [number, number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

interface HeatmapProps {
  readonly label: string;
  readonly names: readonly string[];
  readonly matrix: readonly (readonly number[])[];
  /** For differences: the value at each end of the scale. */
  readonly reach?: number;
  readonly marked?: readonly number[];
  /** Shows these assets alone. */
  readonly only?: readonly number[];
}

/** Stretches of neighbouring marked places, as [first, count]. */
function runsOf(isMarked: readonly boolean[]): [number, number][] {
  return isMarked.flatMap((is, at): [number, number][] =>
    is && !isMarked[at - 1] ? [[at, [...isMarked, false].indexOf(false, at) - at]] : [],
  );
}

export function Legend({ reach = 1 }: { reach?: number }): JSX.Element {
  return (
    <div class="legend" aria-hidden="true">
      {correlation(-reach)}
      <span style={{ background: GRADIENT }} />
      {correlation(reach)}
    </div>
  );
}

export function Heatmap({ label, names, matrix, reach, marked = [], only }: HeatmapProps): JSX.Element {
  const shown = only ?? names.map((_, at) => at + 1);
  const n = shown.length;
  const valueAt = (row: number, column: number): number => matrix[shown[row] - 1][shown[column] - 1];
  const shareAt = (row: number, column: number): number => valueAt(row, column) / (reach ?? 1);
  const [area, width] = useWidth();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointed, setPointed] = useState<number[]>();
  const within = (place: number): number => Math.max(0, Math.min(n - 1, Math.floor(place)));
  const cursor = pointed?.map(within);

  useLayoutEffect(() => {
    const image = new ImageData(n, n);
    for (let at = 0; at < n * n; at++) image.data.set(pixelFor(shareAt(Math.floor(at / n), at % n)), 4 * at);
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [matrix, reach, only]);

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

  const percent = (places: number): string => `${(100 * places) / n}%`;
  const box = ([top, height]: number[], [left, length]: number[]): Record<string, string> => ({
    top: percent(top),
    left: percent(left),
    height: percent(height),
    width: percent(length),
  });
  // Among differences, what did not move stays blank.
  const inCell = (value: number): string => {
    if (reach !== undefined && value === 0) return '';
    return width / n < WHOLE_VALUE_PX ? correlation(value).replace('0.', '.') : correlation(value);
  };
  const every = Math.ceil((LABEL_PX * n) / (width || 1));
  const isMarked = shown.map((position) => marked.includes(position));
  const runs = isMarked.every(Boolean) ? [] : runsOf(isMarked);
  const labels = (edge: 'top' | 'left'): (JSX.Element | false)[] =>
    shown.map(
      (position, at) =>
        at % every === 0 && (
          <span
            class={isMarked[at] ? 'marked' : ''}
            style={{ [edge]: percent(at + 0.5) }}
            title={names[position - 1]}
          >
            {names[position - 1]}
          </span>
        ),
    );

  return (
    <figure class="heatmap">
      <div class="column-names" aria-hidden="true">
        {labels('left')}
      </div>
      <div class="row-names" aria-hidden="true">
        {labels('top')}
      </div>
      <div
        class="cells"
        ref={area}
        tabIndex={0}
        role="application"
        aria-label={`${label}. The arrow keys read its cells.`}
        onPointerMove={onPointer}
        onPointerDown={onPointer}
        onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setPointed(undefined)}
        onBlur={() => setPointed(undefined)}
        onKeyDown={onKey}
      >
        <canvas ref={canvas} width={n} height={n} />
        {width / n >= VALUE_PX && (
          <div
            class="values"
            style={{
              gridTemplate: `repeat(${n}, 1fr) / repeat(${n}, 1fr)`,
              fontSize: `${Math.min(13, width / n / 2.8)}px`,
            }}
          >
            {shown.flatMap((_, row) =>
              shown.map((__, column) => (
                <span class={isDark(shareAt(row, column)) ? 'on-dark' : ''}>
                  {inCell(valueAt(row, column))}
                </span>
              )),
            )}
          </div>
        )}
        {runs.length ** 2 <= MOST_OUTLINED &&
          runs.flatMap((rows) => runs.map((columns) => <i class="outline" style={box(rows, columns)} />))}
        {cursor && <i class="cursor" style={box([cursor[0], 1], [cursor[1], 1])} />}
      </div>
      <figcaption aria-live="polite">
        {cursor && (
          <>
            <span>
              {pairName(
                names,
                cursor.map((at) => shown[at]),
              )}
            </span>{' '}
            <b>{precise(valueAt(cursor[0], cursor[1]))}</b>
          </>
        )}
      </figcaption>
    </figure>
  );
}
