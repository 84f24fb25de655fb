/** The page once a market is loaded: the data at the side, and one question at a time beside it. */
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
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
import { SaveBar } from './panels/save.tsx';
import { ScenariosPanel } from './panels/scenarios.tsx';
import { SettingsPanel } from './panels/settings.tsx';
import { ShockPanel } from './panels/shock.tsx';
import { Masthead } from './parts/masthead.tsx';
import { estimateSettings, fitted, holdingsFields, marketFields, type Book } from './study.ts';
import { suggestedStudy } from './suggestions.ts';
import { useOutcomes } from './use-outcomes.ts';
import { TakeCure, type Session } from './use-session.ts';
import { useTask } from './use-task.ts';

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
  const [limit, setLimit] = useState<number>();
  const suggested = useMemo(() => suggestedStudy(data), [data.names]);
  const study = fitted({ ...suggested, ...session.chosen }, data);

  const settings = estimateSettings(study);
  const estimate = useTask(
    data.names,
    (api) => api.post('/correlation/matrix', { ...marketFields(data), ...settings }),
    [JSON.stringify(settings)],
  );
  const outcomes = useOutcomes(data, study);
  const today =
    estimate.state === 'done' && estimate.value?.diagnostics.result.valid ? estimate.value : undefined;
  const {
    confidenceLevel,
    horizonDays,
    daysPerYear,
    degreesOfFreedom,
    portfolioValue,
    groups = data.groups,
  } = study;
  const measure = { confidenceLevel, horizonDays, daysPerYear, degreesOfFreedom, portfolioValue };
  const book = useMemo((): Book | undefined => {
    if (!today) return undefined;
    const { assetsNames, assetsCorrelationMatrix } = today;
    const { assetsVolatilities = today.assetsVolatilities, ...held } = holdingsFields(data);
    return { assetsNames, assetsCorrelationMatrix, assetsVolatilities, ...held, groups, ...measure };
  }, [today, data, groups, JSON.stringify(measure)]);
  const market = useMarketOf(data, groups, estimate.value?.assetsCorrelationMatrix);

  const Panel = outcomes.refusal?.isFinal && tab !== 'Holdings' ? BlockedPanel : TABS[tab];
  const tabs = (Object.keys(TABS) as Tab[]).filter((name) => name !== 'Through time' || historyOf(data));
  return (
    <MarketContext.Provider value={market}>
      <Masthead session={session}>
        <SaveBar {...{ data, study }} onTitle={(title) => session.edit({ title })} />
      </Masthead>
      <div class="workspace">
        <aside>
          <FilesPanel {...{ session, data }} />
          <SettingsPanel {...{ data, study, estimate }} edit={session.edit} />
        </aside>
        <main>
          <nav aria-label="Questions">
            {tabs.map((name) => (
              <button aria-current={name === tab && 'page'} onClick={() => setTab(name)}>
                {name}
              </button>
            ))}
            <a href="#files">Data and settings</a>
          </nav>
          <StandIns data={data} onHoldings={() => setTab('Holdings')} />
          <TakeCure.Provider value={APART.includes(Panel) ? undefined : session.takeCure}>
            <Panel {...{ session, data, study, book, outcomes, limit, setLimit }} />
          </TakeCure.Provider>
        </main>
      </div>
    </MarketContext.Provider>
  );
}
