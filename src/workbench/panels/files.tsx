/** What is loaded, and the ways to load more. */
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { counted, exactPercent } from '../../charts/format.ts';
import { filesOf, type Data } from '../data.ts';
import { Card } from '../parts/card.tsx';
import { Choice, TextField } from '../parts/fields.tsx';
import { STAND_IN_VOLATILITY, standIns } from '../study.ts';
import type { Session } from '../use-session.ts';

const KINDS = {
  prices: 'prices',
  returns: 'returns',
  correlation: 'correlations',
  covariance: 'covariances',
  portfolio: 'holdings',
};
const CHOSEN_OPTIONS = [
  ['kind', 'Read as', KINDS],
  ['dateOrder', 'Dates', { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' }],
  ['decimal', 'Decimals', { point: 'Decimal point', comma: 'Decimal comma' }],
] as const;
const TYPED_OPTIONS = [
  ['sheet', 'Sheet'],
  ['table', 'Table'],
  ['columns', 'Columns'],
  ['groupBy', 'Sector column'],
  ['encoding', 'Encoding'],
] as const;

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

export function ReadingOptions({ session }: { session: Session }): JSX.Element {
  const { upload, data, chosen, loading, edit, dismiss } = session;
  const { reading: options = {} } = chosen;
  const reread = (name: string, value?: string): void =>
    edit({ reading: { ...options, [name]: value || undefined } });
  return (
    <>
      {loading.refusal && upload && data && (
        <button class="link" onClick={dismiss}>
          Keep the files that were loaded
        </button>
      )}
      <details>
        <summary>Options for reading the files</summary>
        <div class="fields">
          {CHOSEN_OPTIONS.map(([name, label, titles]) => (
            <Choice
              label={label}
              value={options[name] ?? ''}
              choices={[['', 'detect'], ...Object.entries(titles)]}
              onChange={(value) => reread(name, value)}
            />
          ))}
          {TYPED_OPTIONS.map(([name, label]) => (
            <TextField
              label={label}
              placeholder="detect"
              value={options[name]?.toString()}
              onChange={(value) => reread(name, value)}
            />
          ))}
        </div>
      </details>
    </>
  );
}

function FileLine({
  files,
  facts,
}: {
  files: readonly File[];
  facts: (string | false | undefined)[];
}): JSX.Element | null {
  return files.length > 0 ? (
    <li>
      <b>
        {files[0].name}
        {files.length > 1 && ` and ${files.length - 1} more`}
      </b>
      <span class="hint">{facts.filter(Boolean).join(' · ')}</span>
    </li>
  ) : null;
}

export function FilesPanel({ session, data }: { session: Session; data: Data }): JSX.Element {
  const { kind, names, market, groups, portfolios, amounts } = data;
  const span =
    market.dates &&
    [market.dates[0], market.dates.at(-1)].map((date) => date?.slice(0, '2008-09'.length)).join(' to ');
  const held = market.assetsWeights?.filter((weight) => weight !== 0).length;
  return (
    <Card id="files" title="Data" tasks={[session.loading]}>
      <ul class="files">
        <FileLine
          files={filesOf(data, 'market')}
          facts={[`${counted(names.length, 'asset')}, ${KINDS[kind]}`, span]}
        />
        <FileLine
          files={filesOf(data, 'holdings')}
          facts={[
            held !== undefined &&
              `${counted(held, 'position')}, ${amounts === 'shares' ? 'as weights' : `in ${amounts}`}`,
            groups && counted(Object.keys(groups).length, 'sector'),
            portfolios && counted(portfolios.length, 'desk'),
          ]}
        />
      </ul>
      <div class="row">
        <OpenButton session={session} />
      </div>
      <ReadingOptions session={session} />
    </Card>
  );
}

/** Made-up inputs are announced above every figure that rests on them. */
export function StandIns({ data, onHoldings }: { data: Data; onHoldings: () => void }): JSX.Element | null {
  const { assetsWeights, assetsVolatilities } = standIns(data);
  const assumed = [
    assetsWeights && 'equal weights',
    assetsVolatilities && `a volatility of ${exactPercent(STAND_IN_VOLATILITY)} for every asset`,
  ].filter(Boolean);
  return assumed.length > 0 ? (
    <p class="cautions stand-ins">
      These figures assume {assumed.join(' and ')}. Drop a file of holdings, or{' '}
      <button class="link" onClick={onHoldings}>
        type your own
      </button>
      .
    </p>
  ) : null;
}
