import type { Data } from '../data.ts';
import type { Book, WholeStudy } from '../study.ts';
import type { Outcomes } from '../use-outcomes.ts';
import type { Session } from '../use-session.ts';
import type { Task } from '../use-task.ts';

/** What every tab is given. */
export interface PanelProps {
  readonly session: Session;
  readonly data: Data;
  readonly study: WholeStudy;
  /** Absent while today's correlations are being estimated. */
  readonly book?: Book;
  readonly outcomes: Task<Outcomes>;
  /** As typed. It outlives its tab, but a study has no place for it. */
  readonly limit?: number;
  readonly setLimit: (limit: number) => void;
}
