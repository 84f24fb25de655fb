/** How a file was read: its first rows, with the role of each column to correct. */
import type { JSX } from 'preact';
import type { Reading } from '../api.ts';
import { Card } from '../parts/card.tsx';
import { Choice, choicesOf, TextField } from '../parts/fields.tsx';
import { Warnings } from '../parts/notices.tsx';
import { doubtsAmong } from '../messages.ts';
import type { Study } from '../study.ts';
import type { Session } from '../use-session.ts';
import { Valuation } from './valuation.tsx';

type Options = NonNullable<Study['reading']>;
type Role = NonNullable<Options['roles']>[string];
type Preview = Partial<Reading['files'][number]>;

export const KINDS = {
  prices: 'prices',
  returns: 'returns',
  correlation: 'correlations',
  covariance: 'covariances',
  portfolio: 'holdings',
};
const HISTORY_ROLES = { date: 'Date', series: 'Series', asset: 'Asset', close: 'Close', ignore: 'Not used' };
const ROLES: Record<Role, string> = {
  asset: 'Asset',
  name: 'Name',
  value: 'Value',
  weight: 'Weight',
  quantity: 'Quantity',
  exposure: 'Exposure',
  faceValue: 'Face value',
  inBaseCurrency: 'Value in base',
  price: 'Price',
  multiplier: 'Multiplier',
  delta: 'Delta',
  contract: 'Is a contract',
  side: 'Long or short',
  currency: 'Currency',
  rate: 'Exchange rate',
  portfolio: 'Desk',
  group: 'Sector',
  benchmark: 'Benchmark',
  volatility: 'Volatility',
  date: 'Date',
  series: 'Series',
  close: 'Close',
  ignore: 'Not used',
};
const CHOSEN_OPTIONS = [
  ['kind', 'Read as', KINDS],
  ['dateOrder', 'Dates', { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' }],
  ['decimal', 'Decimals', { point: 'Decimal point', comma: 'Decimal comma' }],
] as const;
const TYPED_OPTIONS = [
  ['columns', 'Only these columns'],
  ['groupBy', 'Sector column'],
  ['encoding', 'Encoding'],
] as const;

interface ColumnsProps {
  readonly preview: Preview;
  readonly roles: Options['roles'];
  readonly onChange: (roles: Options['roles']) => void;
}

function Columns({ preview: { kind, columns = [] }, roles = {}, onChange }: ColumnsProps): JSX.Element {
  const chosen = new Map(Object.entries(roles));
  const titles = kind === 'prices' || kind === 'returns' ? HISTORY_ROLES : ROLES;
  const hasRoles = kind !== 'correlation' && kind !== 'covariance';
  const shown = columns.map((column) => ({ ...column, role: chosen.get(column.heading) ?? column.role }));
  const choose = (heading: string, role: Role | ''): void => {
    if (role) chosen.set(heading, role);
    else chosen.delete(heading);
    onChange(chosen.size > 0 ? Object.fromEntries(chosen) : undefined);
  };
  return (
    <div class="scroll" tabIndex={0} role="group" aria-label="The first rows">
      <table class="preview">
        <thead>
          <tr>
            {shown.map(({ heading, role }) => (
              <th class={chosen.has(heading) ? 'chosen' : ''}>
                {hasRoles && (
                  <Choice<Role | ''>
                    isBare
                    label={`Role of ${heading}`}
                    value={role ?? ''}
                    choices={[['', 'detect'], ...choicesOf(titles as typeof ROLES)]}
                    onChange={(wanted) => choose(heading, wanted)}
                  />
                )}
                <b>{heading}</b>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {columns[0]?.samples.map((_, row) => (
            <tr>
              {shown.map(({ role, samples }) => (
                <td class={role === 'ignore' ? 'hint' : ''}>{samples[row]}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function ReadingPanel({ session }: { session: Session }): JSX.Element | null {
  const { data, upload, chosen, loading, previewed, preview: show, edit } = session;
  if (previewed === undefined) return null;
  const { reading: options = {} } = chosen;
  const reread = (changed: Options): void => edit({ reading: { ...options, ...changed } });
  const { file, ...problem } = loading.refusal?.problem ?? {};
  const refused = loading.refusal && (upload || problem.columns) ? { ...problem, name: file } : undefined;
  const files = refused ? [] : (data?.files ?? []);
  const preview: Preview = refused ?? files[previewed] ?? files[0] ?? {};
  const { sheets = [], tables = [] } = preview;
  return (
    <Card
      id="reading"
      title={`How ${preview.name ?? 'each file'} is read`}
      tasks={[loading]}
      hint="Correct what is wrong. Your choices are saved with the study, so that the next export reads the same."
      controls={
        <>
          {files.length > 1 && (
            <Choice
              isBare
              label="File"
              value={previewed}
              choices={files.map(({ name = '' }) => name).entries()}
              onChange={show}
            />
          )}
          <button onClick={() => show(undefined)}>Close</button>
        </>
      }
    >
      {!refused && <Warnings of={doubtsAmong(data?.warnings)} />}
      <Columns preview={preview} roles={options.roles} onChange={(roles) => reread({ roles })} />
      {data && preview.kind === 'portfolio' && <Valuation {...{ session, data }} />}
      <div class="fields">
        {sheets.length > 1 && (
          <Choice
            label="Sheet"
            value={preview.sheet ?? options.sheet ?? ''}
            choices={sheets.map((name) => [name, name] as const)}
            onChange={(sheet) => reread({ sheet })}
          />
        )}
        {tables.length > 1 && (
          <Choice
            label="Table"
            value={(preview.table ?? options.table ?? 1) - 1}
            choices={tables.entries()}
            onChange={(table) => reread({ table: table + 1 })}
          />
        )}
        {CHOSEN_OPTIONS.map(([name, label, titles]) => (
          <Choice
            label={label}
            value={options[name] ?? ''}
            choices={[['', 'detect'], ...Object.entries(titles)]}
            onChange={(value) => reread({ [name]: value || undefined })}
          />
        ))}
        {TYPED_OPTIONS.map(([name, label]) => (
          <TextField
            label={label}
            placeholder="detect"
            value={options[name]}
            onChange={(value) => reread({ [name]: value })}
          />
        ))}
        {chosen.reading && <button onClick={() => edit({ reading: undefined })}>Forget my choices</button>}
      </div>
    </Card>
  );
}
