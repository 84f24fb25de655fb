import type { ComponentChildren, JSX } from 'preact';
import type { Task } from '../use-task.ts';
import { Faults } from './notices.tsx';

type Tasks = readonly Task<unknown>[];

export function Progress({ tasks }: { tasks: Tasks }): JSX.Element {
  const [running, cancelled] = ['running', 'cancelled'].map((state) =>
    tasks.filter((task) => task.state === state),
  );
  const refused = tasks.filter(({ refusal }) => refusal && !refusal.isFinal);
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

interface CardProps {
  readonly id: string;
  readonly title: string;
  /** Their progress and their refusals are shown under the title. */
  readonly tasks?: Tasks;
  readonly hint?: ComponentChildren;
  readonly controls?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Card({ id, title, tasks = [], hint, controls, children }: CardProps): JSX.Element {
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
        {controls}
      </header>
      {hint && <p class="hint">{hint}</p>}
      <Faults tasks={tasks} />
      {children}
    </section>
  );
}

/** Fades what no longer answers the inputs. */
export function Answered({ by, children }: { by: Task<unknown>; children: ComponentChildren }): JSX.Element {
  return <div class={by.isCurrent ? 'answered' : 'answered outdated'}>{children}</div>;
}
