import { expect } from 'vitest';
import { factorMarket, times } from './markets.ts';

/** Waits for a condition. The timeout only guards against a hang. */
export const eventually = (read) => expect.poll(read, { interval: 20, timeout: 60_000 });

export const jobs = (server, state) => server.metric(`correlation_stress_jobs_${state}{lane="heavy"}`);

export const smallRequest = { assetsCorrelationMatrix: factorMarket(4), assetsGroup: [1, 2] };

/** For /stress/var: each scenario is a whole solve, so 100 of them outlast any test. */
export function slowRequest(scenarios = 100) {
  const assets = 300;
  const ones = times(assets, () => 1);
  const targets = [{ assetsGroup: times(40, (at) => at + 1), correlation: 0.95 }];
  return {
    assetsCorrelationMatrix: factorMarket(assets),
    assetsVolatilities: ones,
    assetsWeights: ones,
    includeMatrices: false,
    scenarios: times(scenarios, () => ({ method: 'nearest', keep: 'none', targets })),
  };
}
