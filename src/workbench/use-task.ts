/** Work for the service that follows its inputs. An answer counts only while the inputs that asked for it stand. */
import { createContext } from 'preact';
import { useContext, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { Api, Refusal } from './api.ts';

export const Connection = createContext({
  connection: { key: '', onKeyWanted: (): void => undefined },
  settleMs: 0,
});

export interface Task<Value> {
  readonly state: 'idle' | 'running' | 'done' | 'refused' | 'cancelled';
  /** The last answer, which stays in view until the next. */
  readonly value?: Value;
  /** Whether it answers the inputs as they stand, in whole or in part. */
  readonly isCurrent?: boolean;
  readonly refusal?: Refusal;
  readonly cancel: () => void;
  readonly retry: () => void;
}

interface Outcome<Value> extends Pick<Task<Value>, 'state' | 'value' | 'isCurrent' | 'refusal'> {
  readonly run?: AbortController;
}

/** Work that ends sooner is shown only when it is whole, so that the page does not flicker. */
const PATIENCE_MS = 400;

/**
 * Runs `work` on `subject`, and again whenever that or one of `inputs` changes. Without a subject the task is idle.
 * The work may `show` what it has so far.
 */
export function useTask<Subject, Value>(
  subject: Subject | undefined,
  work: (api: Api, subject: Subject, show: (part: Value) => void) => Promise<Value>,
  inputs: readonly unknown[] = [],
): Task<Value> {
  const { connection, settleMs } = useContext(Connection);
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<Outcome<Value>>({ state: 'idle' });
  const run = useMemo(() => new AbortController(), [subject, ...inputs, connection, attempt]);

  useLayoutEffect(() => {
    if (subject === undefined) return undefined;
    const { signal } = run;
    const due = performance.now() + settleMs + PATIENCE_MS;
    let showing: number | undefined;
    const show = (value: Value): void => {
      clearTimeout(showing);
      showing = window.setTimeout(() => {
        if (!signal.aborted) setOutcome({ run, state: 'running', value, isCurrent: true });
      }, due - performance.now());
    };
    const start = async (): Promise<void> => {
      try {
        const value = await work(new Api(connection.key, signal), subject, show);
        if (!signal.aborted) setOutcome({ run, state: 'done', value, isCurrent: true });
      } catch (error) {
        if (signal.aborted) return;
        const refusal = error instanceof Refusal ? error : new Refusal(String(error));
        if (refusal.problem.code === 'unauthorized') connection.onKeyWanted();
        setOutcome({ run, state: 'refused', refusal });
      } finally {
        clearTimeout(showing);
      }
    };
    const timer = setTimeout(() => void start(), settleMs);
    return (): void => {
      clearTimeout(timer);
      run.abort();
    };
  }, [run]);

  return {
    ...(outcome.run === run
      ? outcome
      : { state: subject === undefined ? 'idle' : 'running', value: outcome.value }),
    cancel(): void {
      run.abort();
      setOutcome({ run, state: 'cancelled', value: outcome.value });
    },
    retry: () => setAttempt(attempt + 1),
  };
}
