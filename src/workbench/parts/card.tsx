import type { ComponentChildren, JSX } from 'preact';
import type { Schemas } from '../api.ts';
import type { Task } from '../use-task.ts';

type Tasks = readonly Task<unknown>[];

export function Progress({ tasks }: { tasks: Tasks }): JSX.Element {
  const [running, cancelled] = ['running', 'cancelled'].map((state) =>
    tasks.filter((task) => task.state === state),
  );
  const refused = tasks.filter(({ refusal }) =>
    ['busy', 'timeout', 'rate-limited', 'failed'].includes(refusal?.code ?? ''),
  );
  const stopped = [...cancelled, ...refused];
  return (
    <div class="progress" role="status">
      {running.length > 0 && (
        <span class="working">
          Working… <button onClick={() => running.forEach((task) => task.cancel())}>Cancel</button>
        </span>
      )}
      {running.length === 0 && stopped.length > 0 && (
        <span>
          {cancelled.length > 0 && 'Cancelled. '}
          <button onClick={() => stopped.forEach((task) => task.retry())}>Run again</button>
        </span>
      )}
    </div>
  );
}

export function Fault({ children }: { children?: string }): JSX.Element | null {
  return children ? (
    <p class="fault" role="alert">
      {children}
    </p>
  ) : null;
}

/** A refusal for lack of a key is shown once, by the form that asks for it. */
export function Faults({ tasks }: { tasks: Tasks }): JSX.Element {
  const messages = tasks.flatMap(({ refusal }) =>
    refusal && refusal.code !== 'unauthorized' ? [refusal.message] : [],
  );
  return <Fault>{[...new Set(messages)].join(' ')}</Fault>;
}

export function Notes({ notes = [] }: { notes?: readonly Schemas['Warning'][] }): JSX.Element | null {
  return notes.length > 0 ? (
    <ul class="notes">
      {notes.map(({ message }) => (
        <li>{message}</li>
      ))}
    </ul>
  ) : null;
}

interface CardProps {
  readonly id: string;
  readonly title: string;
  readonly tasks: Tasks;
  readonly children: ComponentChildren;
}

export function Card({ id, title, tasks, children }: CardProps): JSX.Element {
  return (
    <section
      id={id}
      class="card"
      aria-labelledby={`${id}-title`}
      aria-busy={tasks.some(({ state }) => state === 'running')}
    >
      <header>
        <h2 id={`${id}-title`}>{title}</h2>
        <Progress tasks={tasks} />
      </header>
      {children}
    </section>
  );
}

/** Fades what no longer answers the inputs. */
export function Answered({ by, children }: { by: Task<unknown>; children: ComponentChildren }): JSX.Element {
  return <div class={by.state === 'done' ? 'answered' : 'answered outdated'}>{children}</div>;
}
