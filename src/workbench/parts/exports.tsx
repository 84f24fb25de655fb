/** Ways to take something away from the page. */
import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { asCurl, type Api, type Call } from '../api.ts';
import { useMarket } from '../market.ts';
import { Connection, useTask, type Task } from '../use-task.ts';
import { Progress } from './card.tsx';
import { Faults } from './notices.tsx';

const CONFIRMATION_MS = 2000;

export function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** The task, and the way to start it. */
export function useDownload(name: string, fetchFile: (api: Api) => Promise<Blob>): [Task<void>, () => void] {
  const [wanted, setWanted] = useState<object>();
  const task = useTask(wanted, async (api) => {
    save(await fetchFile(api), name);
    setWanted(undefined);
  });
  return [task, (): void => setWanted({})];
}

function selectAll(area: HTMLTextAreaElement | null): void {
  area?.focus();
  area?.select();
}

export function CopyCurl({ call, savedAs }: { call: Call; savedAs?: string }): JSX.Element {
  const { connection } = useContext(Connection);
  const [isCopied, setCopied] = useState(false);
  const [uncopied, setUncopied] = useState<string>();
  const copy = async (): Promise<void> => {
    const text = asCurl(call, connection.key !== '', savedAs);
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
      setTimeout(() => setCopied(false), CONFIRMATION_MS);
    } catch {
      // Browsers offer no clipboard over plain HTTP.
      setUncopied(text);
    }
  };
  return (
    <>
      <button onClick={() => void copy()} aria-live="polite">
        {isCopied ? 'Copied' : 'Copy as curl'}
      </button>
      {uncopied && (
        <textarea
          readOnly
          aria-label="The command to copy"
          value={uncopied}
          ref={selectAll}
          onBlur={() => setUncopied(undefined)}
        />
      )}
    </>
  );
}

interface ExportsProps {
  readonly name: string;
  /** Absent while there is no matrix that answers the inputs. */
  readonly matrix?: number[][];
  readonly call: Call;
}

export function Exports({ name, matrix, call }: ExportsProps): JSX.Element {
  const { names } = useMarket();

  const request = { assetsNames: names, assetsCorrelationMatrix: matrix };
  const [download, start] = useDownload(`${name}.csv`, (api) =>
    api.download({ path: '/correlation/matrix', request }, 'text/csv'),
  );
  return (
    <div class="row exports">
      <button disabled={!matrix} onClick={start}>
        Download CSV
      </button>
      <CopyCurl call={call} />
      <Progress tasks={[download]} />
      <Faults tasks={[download]} />
    </div>
  );
}
