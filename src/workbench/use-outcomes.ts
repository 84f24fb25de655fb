import { useMemo } from 'preact/hooks';
import type { Data } from './data.ts';
import { Inquiry, settingsOf, type Findings } from './inquiry.ts';
import { outcomesOf, type Outcomes } from './outcomes.ts';
import type { Book, WholeStudy } from './study.ts';
import { useTask, type Task } from './use-task.ts';

export interface Figures {
  readonly inquiry: Inquiry;
  readonly outcomes: Task<Outcomes>;
  /** Absent while today's correlations are being estimated. */
  readonly book?: Book;
}

/** The study's figures, as they come. It waits while the files are being read anew. */
export function useOutcomes(data: Data, study: WholeStudy, isRead: boolean): Figures {
  const inquiry = useMemo(() => new Inquiry(data), [data, JSON.stringify(settingsOf(study))]);
  const task = useTask<Inquiry, Findings & { inquiry: Inquiry; study: WholeStudy }>(
    isRead ? inquiry : undefined,
    async (api, _, show) => {
      const findings = await inquiry.learn(api, study, (part) => show({ ...part, inquiry, study }));
      return { ...findings, inquiry, study };
    },
    [JSON.stringify({ ...study, title: undefined, valueAtRiskLimit: undefined })],
  );
  const found = task.value;
  const earlier =
    found?.study.scenarios.length === study.scenarios.length ? found.study.scenarios : undefined;
  const current = found?.inquiry === inquiry ? found : undefined;
  return {
    inquiry,
    outcomes: { ...task, value: found && outcomesOf(found, study, data.names, earlier) },
    book: useMemo(
      () => current && { ...current.today.book, ...current.unit.assumptions },
      [current?.today.book, current?.unit],
    ),
  };
}
