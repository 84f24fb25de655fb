import type { Data } from '../data.ts';
import type { WholeStudy } from '../study.ts';
import type { Figures } from '../use-outcomes.ts';
import type { Session } from '../use-session.ts';

/** What every tab is given. */
export interface PanelProps extends Figures {
  readonly session: Session;
  readonly data: Data;
  readonly study: WholeStudy;
}
