const response = await fetch('http://localhost:3000/stress/var', {
  method: 'POST',
  headers: { 'Content-Type': 'application/json' },
  body: JSON.stringify({
    assetsCorrelationMatrix: [[1, 0.6, -0.3], [0.6, 1, 0.3], [-0.3, 0.3, 1]],
    assetsVolatilities: [0.06, 0.08, 0.16],
    assetsWeights: [0.3, 0.3, 0.4],
    portfolioValue: 1_000_000,
    scenarios: [{ method: 'nearest', targets: [{ assetsGroup: [2, 3], correlation: 0.9 }] }],
  }),
});
const { baseline, scenarios } = await response.json();
console.log(`VaR ${baseline.valueAtRisk.toFixed(0)} today, ${scenarios[0].valueAtRisk.toFixed(0)} stressed`);
