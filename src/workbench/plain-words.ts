/** Phrases that speak to a program's author, and what the page says instead. They are tried in this order. */
const PHRASES: [RegExp, string][] = [
  // Advice that the page has no way to take, or no need of.
  [
    / (If you sent one row per date|Set neverRaise to true|For a matrix, pass it through|See errors for more|With curl,).*?\.(?= |$)/g,
    '',
  ],
  [/(,? or (see|use) [\w ]*|: |\s)\/(correlation|stress|adjust)[\w/]*.*?(?=\.( |$))/g, ''],
  [/ \((feasibleShare|\/adjust)[^)]*\)/g, ''],
  [/(?<=(true|")) in a request/g, ''],
  [/, so minEigenvalue was dropped to 0\..*/, '. The result is valid, but singular.'],
  // Advice that it can take, in the form that makes a button.
  [/, so returnsInPercent is true\. Set it to false/, '. Set returnsInPercent to false'],
  [/send them as assetsPrices/, 'add kind=prices'],
  [/send them as assetsReturns(, one array per asset)?/, 'add kind=returns'],
  [/send it as assetsCovarianceMatrix/, 'add kind=covariance'],
  [/Send the history with (?=estimator)/, 'Set '],
  [/add an option such as/, 'try'],
  // Fields, methods and values.
  [/Set ifImpossible to "closest"( as well)?/, 'Tick “Ease the targets”'],
  [/, with ifImpossible(:| set to) "closest",/, ''],
  [/([Tt])he method "nearest"/g, '$1he method of least change'],
  [/([Tt])he method "entropy"/g, '$1he method of relative entropy'],
  [/a "historical" scenario/, 'a scenario of a past period'],
  [/so changes is "absolute"/, 'so the changes are absolute'],
  [/send assetsPrices or assetsReturns/, 'load prices or returns'],
  [/, or send assetsNames/, ''],
  [/Write null for a missing price/, 'Leave a missing price empty'],
  [/write null in (its|their) place/, 'leave $1 place empty'],
  [/write null in the other, not 0/, 'leave the other empty'],
  [/is null in both of its cells/, 'is empty in both of its cells'],
  [/Such a pair is null/, 'Such a pair is unknown'],
  [/assetsVolatilities are typically/, 'The given volatilities are typically'],
];

export function inPlainWords(message: string): string {
  return PHRASES.reduce((words, [phrase, instead]) => words.replace(phrase, instead), message);
}
