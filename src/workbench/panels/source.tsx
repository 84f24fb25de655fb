/** Takes files by button, by dropping anywhere and by pasting anywhere. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { FileOptions } from '../api.ts';
import { FREQUENCIES, loadFiles, type Upload } from '../load-files.ts';
import type { Market } from '../market.ts';
import { Faults, Notes, Progress } from '../parts/card.tsx';
import { useTask } from '../use-task.ts';

const CHOICES = {
  kind: ['correlation', 'covariance', 'prices', 'returns', 'portfolio'],
  dateOrder: ['dmy', 'mdy', 'ymd'],
  decimal: ['point', 'comma'],
} satisfies { [Name in keyof FileOptions]: FileOptions[Name][] };

/** Named as the service's refusals name them. */
function ReadingOptions({
  upload,
  onChange,
}: {
  upload: Upload;
  onChange: (upload: Upload) => void;
}): JSX.Element {
  const set = (name: string, value: string): void =>
    onChange({ ...upload, options: { ...upload.options, [name]: value } });
  const chosen: Partial<Record<string, string>> = upload.options;
  return (
    <div class="row hint">
      {Object.entries(CHOICES).map(([name, choices]) => (
        <label>
          {name}
          <select value={chosen[name] ?? ''} onChange={(event) => set(name, event.currentTarget.value)}>
            <option value="">detect</option>
            {choices.map((choice) => (
              <option>{choice}</option>
            ))}
          </select>
        </label>
      ))}
      {['sheet', 'encoding'].map((name) => (
        <label>
          {name}{' '}
          <input
            size={10}
            placeholder="detect"
            defaultValue={chosen[name]}
            onChange={(event) => set(name, event.currentTarget.value)}
          />
        </label>
      ))}
      <label>
        frequency
        <select
          value={upload.periodsPerYear ?? ''}
          onChange={(event) =>
            onChange({ ...upload, periodsPerYear: Number(event.currentTarget.value) || undefined })
          }
        >
          <option value="">detect</option>
          {[...FREQUENCIES].map(([periods, word]) => (
            <option value={periods}>{word}</option>
          ))}
        </select>
      </label>
    </div>
  );
}

function listenForFiles(take: (files: File[]) => void): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  const showDrag =
    (isOver: boolean) =>
    (event: DragEvent): void => {
      event.preventDefault();
      document.body.classList.toggle('dragging', isOver);
      if (event.type === 'drop') take([...(event.dataTransfer?.files ?? [])]);
    };
  const onPaste = (event: ClipboardEvent): void => {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    // One line is meant for the field that has the focus.
    if (!text.trim().includes('\n') && event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    take(text ? [new File([text], 'Pasted cells')] : [...(event.clipboardData?.files ?? [])]);
  };
  addEventListener('dragover', showDrag(true), { signal });
  addEventListener('dragleave', showDrag(false), { signal });
  addEventListener('drop', showDrag(false), { signal });
  addEventListener('paste', onPaste, { signal });
  return () => listening.abort();
}

export function SourcePanel({
  market,
  onMarket,
}: {
  market: Market;
  onMarket: (market: Market) => void;
}): JSX.Element {
  const [upload, setUpload] = useState<Upload>();
  const chooser = useRef<HTMLInputElement>(null);
  const take = (files: File[]): void => setUpload((old) => (files.length > 0 ? { files, options: {} } : old));
  const loading = useTask(upload, (api, chosen) => loadFiles(api, market, chosen));
  useEffect(() => listenForFiles(take), []);
  useEffect(() => loading.value && onMarket(loading.value), [loading.value]);

  const onChosen = (input: HTMLInputElement): void => {
    take([...(input.files ?? [])]);
    input.value = '';
  };
  return (
    <section id="source" class="card wide" aria-label="Your data" aria-busy={loading.state === 'running'}>
      <div class="row">
        <button class="primary" onClick={() => chooser.current?.click()}>
          Open a file
        </button>
        <input
          ref={chooser}
          type="file"
          multiple
          hidden
          onChange={(event) => onChosen(event.currentTarget)}
        />
        <textarea
          rows={1}
          placeholder="or paste cells"
          aria-label="Paste cells from a spreadsheet"
          onInput={(event) => (event.currentTarget.value = '')}
        />
        <span class="hint grow">
          or drop a file anywhere: correlations, prices, returns or a portfolio, as CSV or Excel.
        </span>
        <Progress tasks={[loading]} />
        <span class="title">
          <b>{market.title}</b> · {market.names.length} assets
        </span>
      </div>
      <Faults tasks={[loading]} />
      {!loading.refusal && <Notes notes={market.notes} />}
      {upload && (
        <details open={loading.refusal?.code === 'unreadable-table'}>
          <summary>Options for reading the file</summary>
          <ReadingOptions key={upload.files} upload={upload} onChange={setUpload} />
        </details>
      )}
    </section>
  );
}
