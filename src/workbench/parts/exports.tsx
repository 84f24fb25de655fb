import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { asCurl, type Call } from '../api.ts';
import type { Baseline } from '../market.ts';
import { Connection, useTask } from '../use-task.ts';
import { Faults, Progress } from './card.tsx';

const CONFIRMATION_MS = 2000;

function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

interface ExportsProps {
  readonly name: string;
  /** Absent while there is no valid matrix to take away. */
  readonly result?: Baseline;
  readonly call: Call;
}

export function Exports({ name, result, call }: ExportsProps): JSX.Element {
  const { connection } = useContext(Connection);
  const [wanted, setWanted] = useState<Baseline>();
  const [isCopied, setCopied] = useState(false);
  const [uncopied, setUncopied] = useState<string>();
  const download = useTask(wanted, async (api, request) => {
    save(await api.csv('/correlation/matrix', request), `${name}.csv`);
    setWanted(undefined);
  });
  const copy = async (): Promise<void> => {
    const command = asCurl(call, connection.key !== '');
    try {
      await navigator.clipboard.writeText(command);
      setCopied(true);
      setTimeout(() => setCopied(false), CONFIRMATION_MS);
    } catch {
      // Browsers offer no clipboard over plain HTTP.
      setUncopied(command);
    }
  };
  return (
    <div class="row exports">
      <button disabled={!result} onClick={() => setWanted(result && { ...result })}>
        Download CSV
      </button>
      <button onClick={() => void copy()} aria-live="polite">
        {isCopied ? 'Copied' : 'Copy as curl'}
      </button>
      <Progress tasks={[download]} />
      <Faults tasks={[download]} />
      {uncopied && (
        <textarea
          readOnly
          aria-label="The command to copy"
          value={uncopied}
          ref={selectAll}
          onBlur={() => setUncopied(undefined)}
        />
      )}
    </div>
  );
}

function selectAll(area: HTMLTextAreaElement | null): void {
  area?.focus();
  area?.select();
}
