/** What is loaded, and the ways to load more. */
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { counted, exactPercent } from '../../charts/format.ts';
import { filesOf, type Data } from '../data.ts';
import { Card } from '../parts/card.tsx';
import { STAND_IN_VOLATILITY, standIns } from '../study.ts';
import type { Session } from '../use-session.ts';
import type { PanelProps } from './panel.ts';
import { KINDS } from './reading.tsx';

export function OpenButton({ session, isPrimary }: { session: Session; isPrimary?: boolean }): JSX.Element {
  const chooser = useRef<HTMLInputElement>(null);
  const onChosen = (input: HTMLInputElement): void => {
    session.load([...(input.files ?? [])]);
    input.value = '';
  };
  return (
    <>
      <button class={isPrimary ? 'primary' : ''} onClick={() => chooser.current?.click()}>
        Open files
      </button>
      <input ref={chooser} type="file" multiple hidden onChange={(event) => onChosen(event.currentTarget)} />
      <textarea
        class="paste"
        rows={1}
        placeholder="or paste cells"
        aria-label="Paste cells from a spreadsheet"
        onInput={(event) => (event.currentTarget.value = '')}
      />
    </>
  );
}

export function FilesPanel({ session, data }: { session: Session; data: Data }): JSX.Element {
  const { kind, names, market, groups, portfolios, amounts, book } = data;
  const { upload, loading, previewed, preview, dismiss } = session;
  const span =
    market.dates &&
    [market.dates[0], market.dates.at(-1)].map((date) => date?.slice(0, '2008-09'.length)).join(' to ');
  const line = (files: File[], facts: (string | undefined)[]): JSX.Element | false =>
    files.length > 0 && (
      <li>
        <button
          class="link"
          title="See how it is read"
          onClick={() => preview(data.uploads.indexOf(files[0]))}
        >
          {files[0].name}
          {files.length > 1 && ` and ${files.length - 1} more`}
        </button>
        <span class="hint">{facts.filter(Boolean).join(' · ')}</span>
      </li>
    );
  return (
    <Card id="files" title="Data" tasks={previewed === undefined ? [loading] : []}>
      {loading.refusal && upload && (
        <button class="link" onClick={dismiss}>
          Keep the files that were loaded
        </button>
      )}
      <ul class="files">
        {line(filesOf(data, 'market'), [`${counted(names.length, 'asset')}, ${KINDS[kind]}`, span])}
        {line(filesOf(data, 'holdings'), [
          book &&
            `${counted(book.positions, 'position')}, ${amounts === 'shares' ? 'as weights' : `in ${book.currency ?? amounts}`}`,
          groups && counted(Object.keys(groups).length, 'sector'),
          portfolios && counted(portfolios.length, 'desk'),
        ])}
      </ul>
      <div class="row">
        <OpenButton session={session} />
      </div>
    </Card>
  );
}

/** Inputs that no file gave are announced above every figure that rests on them. */
export function StandIns({
  session,
  data,
  study,
  onHoldings,
}: PanelProps & { onHoldings: () => void }): JSX.Element {
  const { assetsWeights, assetsVolatilities } = standIns(data, study);
  const assumed = [
    assetsWeights && 'equal weights',
    assetsVolatilities && `a volatility of ${exactPercent(STAND_IN_VOLATILITY)} for every asset`,
  ].filter(Boolean);
  const forget = (): void =>
    session.replace('forgetting', { chosen: { ...session.chosen, positions: undefined } });
  return (
    <>
      {assumed.length > 0 && (
        <p class="cautions stand-ins">
          These figures assume {assumed.join(' and ')}. Drop a file of holdings, or{' '}
          <button class="link" onClick={onHoldings}>
            type your own
          </button>
          .
        </p>
      )}
      {study.positions && data.positions && (
        <p class="cautions typed">
          These figures have {counted(study.positions.length, 'typed position')} over the file's.{' '}
          <button class="link" onClick={forget}>
            Go back to the file
          </button>
        </p>
      )}
    </>
  );
}
