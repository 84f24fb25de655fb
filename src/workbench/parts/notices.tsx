import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { counted } from '../../charts/format.ts';
import type { Refusal, Warning } from '../api.ts';
import { adviceOn, isCaution, type Cure } from '../messages.ts';
import { TakeCure } from '../use-session.ts';
import type { Task } from '../use-task.ts';

function Said({
  control,
  summary,
  cures = [],
}: {
  control?: string;
  summary: string;
  cures?: readonly Cure[];
}): JSX.Element {
  const take = useContext(TakeCure);
  return (
    <>
      {control && <b>{control}</b>}
      <p>{summary}</p>
      {take && cures.length > 0 && (
        <div class="row cures">
          {cures.map((cure) => (
            <button onClick={() => take(cure)}>{cure.label}</button>
          ))}
        </div>
      )}
    </>
  );
}

export function Fault({ refusal }: { refusal?: Refusal }): JSX.Element | null {
  return refusal ? (
    <div class="fault" role="alert">
      <Said {...adviceOn(refusal)} />
    </div>
  ) : null;
}

/** A refusal for lack of a key is shown once, by the form that asks for it. */
export function Faults({ tasks }: { tasks: readonly Task<unknown>[] }): JSX.Element {
  const refusals = tasks.flatMap(({ refusal }) =>
    refusal && refusal.problem.code !== 'unauthorized' ? [refusal] : [],
  );
  return <Fault refusal={refusals[0]} />;
}

/** Cautions stand open, and notes are folded away. */
export function Warnings({ of = [] }: { of?: readonly Warning[] }): JSX.Element {
  const [cautions, notes] = [of.filter(isCaution), of.filter((warning) => !isCaution(warning))];
  const items = (warnings: Warning[]): JSX.Element[] =>
    warnings.map((warning) => (
      <li>
        <Said {...warning} />
      </li>
    ));
  return (
    <>
      {cautions.length > 0 && (
        <ul class="cautions" aria-label="Cautions">
          {items(cautions)}
        </ul>
      )}
      {notes.length > 0 && (
        <details class="notes">
          <summary>{counted(notes.length, 'note')}</summary>
          <ul>{items(notes)}</ul>
        </details>
      )}
    </>
  );
}
