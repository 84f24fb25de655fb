import * as samples from '../samples.ts';

export const monthlyBook = {
  ...samples.history,
  dates: ['01-31', '02-29', '03-28', '04-30', '05-31', '06-28', '07-31', '08-30', '09-30', '10-31'].map(
    (day) => `2024-${day}`,
  ),
  periodsPerYear: 12,
  assetsWeights: [0.5, 0.4, 0.1],
};

export const examples = {
  'Two desks, and each group +0.2': {
    ...samples.portfolio,
    assetsWeights: undefined,
    groups: samples.groups,
    portfolios: samples.desks,
    scenarios: [{ method: 'entropy', targets: [{ eachGroup: true, shift: 0.2 }], ifImpossible: 'closest' }],
  },
  'From history, with a shock': {
    ...monthlyBook,
    horizonDays: 21,
    historyWindow: 5,
    shocks: [{ assetsGroup: ['Equity'], move: -0.1 }],
    scenarios: [
      { method: 'historical', from: '2024-02', to: '2024-06', volatilities: 'then' },
      { method: 'worstWindow', length: 5 },
    ],
  },
  'A crash, three ways': {
    ...samples.portfolio,
    scenarios: [
      { name: 'Risky assets move together', method: 'nearest', targets: samples.crash },
      {
        name: 'And volatility doubles',
        method: 'nearest',
        targets: samples.crash,
        volatilityMultiplier: 2,
      },
      { name: 'The worst possible', method: 'worstCase' },
    ],
  },
};
