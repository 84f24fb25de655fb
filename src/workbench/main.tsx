import { render, type JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { EXAMPLE } from './example.ts';
import { KeyForm } from './panels/key-form.tsx';
import { SourcePanel } from './panels/source.tsx';
import { Connection } from './use-task.ts';
import { Workspace } from './workspace.tsx';

/** Up to this many assets answers come at once; above it, typing and dragging are left to settle first. */
const INSTANT_ASSETS = 40;
const SETTLE_MS = 200;

function App(): JSX.Element {
  const [market, setMarket] = useState(EXAMPLE);
  const [credentials, setCredentials] = useState({ key: '' });
  const [keyDemand, setKeyDemand] = useState<string>();
  const connection = useMemo(() => ({ ...credentials, onKeyWanted: setKeyDemand }), [credentials]);
  const settleMs = market.names.length > INSTANT_ASSETS ? SETTLE_MS : 0;
  const takeKey = (key: string): void => {
    setKeyDemand(undefined);
    setCredentials({ key });
  };
  return (
    <Connection.Provider value={{ connection, settleMs }}>
      {keyDemand && <KeyForm demand={keyDemand} onKey={takeKey} />}
      <SourcePanel market={market} onMarket={setMarket} />
      {/* A new matrix starts afresh, so that no answer about the old one is ever shown beside it. */}
      <Workspace key={market.matrix} market={market} onMarket={setMarket} />
    </Connection.Provider>
  );
}

render(<App />, document.querySelector('main') ?? document.body);
