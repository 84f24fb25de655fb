/** The page once a market is loaded: the data at the side, and one question at a time beside it. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { historyOf, type Data } from './data.ts';
import { MarketContext, useMarketOf } from './market.ts';
import { BlockedPanel } from './panels/blocked.tsx';
import { BoundsPanel } from './panels/bounds.tsx';
import { FilesPanel, StandIns } from './panels/files.tsx';
import { HistoryPanel } from './panels/history.tsx';
import { HoldingsPanel } from './panels/holdings.tsx';
import { LimitPanel } from './panels/limit.tsx';
import { MethodsPanel } from './panels/methods.tsx';
import type { PanelProps } from './panels/panel.ts';
import { ReadingPanel } from './panels/reading.tsx';
import { SaveBar } from './panels/save.tsx';
import { ScenariosPanel } from './panels/scenarios.tsx';
import { SettingsPanel } from './panels/settings.tsx';
import { ShockPanel } from './panels/shock.tsx';
import { Masthead } from './parts/masthead.tsx';
import { fitted } from './study.ts';
import { useOutcomes } from './use-outcomes.ts';
import { TakeCure, type Session } from './use-session.ts';

const TABS = {
  Scenarios: ScenariosPanel,
  'Through time': HistoryPanel,
  Limit: LimitPanel,
  Shock: ShockPanel,
  Holdings: HoldingsPanel,
  Bounds: BoundsPanel,
  Methods: MethodsPanel,
} satisfies Record<string, (props: PanelProps) => JSX.Element>;
type Tab = keyof typeof TABS;

/** These ask questions of their own, so a cure of their messages is no change to the study. */
const APART: readonly unknown[] = [LimitPanel, BoundsPanel, MethodsPanel];

export function Workspace({ session, data }: { session: Session; data: Data }): JSX.Element {
  const [tab, setTab] = useState<Tab>('Scenarios');
  const study = fitted(session.study, data);
  const figures = useOutcomes(data, study, session.isRead);
  const market = useMarketOf(data, figures.book);
  const props = { session, data, study, ...figures };

  const Panel = figures.outcomes.refusal?.isFinal && tab !== 'Holdings' ? BlockedPanel : TABS[tab];
  const tabs = (Object.keys(TABS) as Tab[]).filter((name) => name !== 'Through time' || historyOf(data));
  return (
    <MarketContext.Provider value={market}>
      <Masthead session={session}>
        <SaveBar {...{ data, study }} onTitle={(title) => session.edit({ title })} />
      </Masthead>
      <div class="workspace">
        <aside>
          <FilesPanel {...{ session, data }} />
          <SettingsPanel {...props} />
        </aside>
        <main>
          <ReadingPanel session={session} />
          <nav aria-label="Questions">
            {tabs.map((name) => (
              <button aria-current={name === tab && 'page'} onClick={() => setTab(name)}>
                {name}
              </button>
            ))}
            <a href="#files">Data and settings</a>
          </nav>
          <StandIns {...props} onHoldings={() => setTab('Holdings')} />
          <TakeCure.Provider value={APART.includes(Panel) ? undefined : session.takeCure}>
            <Panel {...props} />
          </TakeCure.Provider>
        </main>
      </div>
    </MarketContext.Provider>
  );
}
