import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { advise, adviseOnRefusal, type Advice } from '../advice.ts';
import type { Refusal, Warning } from '../api.ts';
import { TakeCure } from '../use-session.ts';
import type { Task } from '../use-task.ts';

function Advised({ text, cures }: Advice): JSX.Element {
  const take = useContext(TakeCure);
  return (
    <>
      <p>{text}</p>
      {cures.length > 0 && (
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
      <Advised {...adviseOnRefusal(refusal)} />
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

export function Notes({
  title,
  notes = [],
}: {
  title?: string;
  notes?: readonly Warning[];
}): JSX.Element | null {
  return notes.length > 0 ? (
    <div class="notes">
      {title && <h3>{title}</h3>}
      <ul>
        {notes.map(({ message }) => (
          <li>
            <Advised {...advise(message)} />
          </li>
        ))}
      </ul>
    </div>
  ) : null;
}
