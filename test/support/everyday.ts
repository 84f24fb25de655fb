/** The nine scenarios that a risk manager asks for first, given the names of two sectors. */
export const everydayTargets = (first, second) => ({
  'one sector at 0.85': { assetsGroup: first, correlation: 0.85 },
  'each sector at 0.85': { eachGroup: true, correlation: 0.85 },
  'across two sectors +0.3': { assetsGroup: first, otherGroup: second, shift: 0.3 },
  'all +0.1': { assetsGroup: 'all', shift: 0.1 },
  'all +0.2': { assetsGroup: 'all', shift: 0.2 },
  'all -0.1': { assetsGroup: 'all', shift: -0.1 },
  'all times 1.3': { assetsGroup: 'all', scale: 1.3 },
  'each sector +0.2': { eachGroup: true, shift: 0.2 },
  'each sector times 1.3': { eachGroup: true, scale: 1.3 },
});
