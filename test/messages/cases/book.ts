import { fileOf } from '../../support/files.ts';

const PRICES =
  'Date,MILL,SHIP / 2024-03-11,98,51 / 2024-03-12,99,49 / 2024-03-13,101,50 / 2024-03-14,100,52 / 2024-03-15,100,50';

const held = (lines, request = {}, path = '/stress/var') => ({
  path,
  files: { 'prices.csv': fileOf(PRICES), 'book.csv': fileOf(lines) },
  request: { periodsPerYear: 252, ...request },
});

export const BOOK = {
  'kind-assumed/desks': held('Ticker,Growth,Macro / MILL,300,100 / SHIP,50,20'),
  'kind-assumed/weights': held('MILL,0.6 / SHIP,0.4'),
  'names-assumed': held('Sector,Weight / MILL,0.6 / SHIP,0.4'),
  'percent-assumed/holdings': held('Ticker,Weight / MILL,60 / SHIP,40'),
  'latest-holdings': held('Date,Ticker,Market Value / 2024-03-13,MILL,3900 / 2024-03-14,MILL,4000'),
  'sides-assumed': held('Ticker,Position,Market Value / MILL,Long,4000 / SHIP,Short,3000'),
  'amounts-assumed': held('Stock,Holding / MILL,158 / SHIP,178'),
  'weights-as-written': held('Symbol,% Assets / MILL,0.9 / SHIP,0.7'),
  'weights-sum-to-100': held('Ticker,Amount / MILL,60 / SHIP,40'),
  'volatilities-as-written': held('Ticker,Weight,Volatility / MILL,0.6,20 / SHIP,0.4,15'),
  'several-currencies': held('Ticker,Currency,Value / MILL,USD,4000 / SHIP,EUR,3000'),
  'matched-loosely': held('Ticker,Value / MILL US Equity,4000'),
  'rows-summed': held('Ticker,Value / MILL,4000 / MILL,500 / SHIP,900'),
  'cash-left-out': held('Ticker,Value / MILL,4000 / Cash,500'),
  'not-held': held('Ticker,Value / MILL,4000'),
  'group-renamed': held('Ticker,Sector,Value / MILL,all,4000 / SHIP,Ships,500'),
  'left-out/book': held('Ticker,Value / MILL,4000', { assetsGroup: [1, 2] }, '/bounds'),
  'shares-valued': held('Ticker,Shares / MILL,40'),
  'currency-converted': held('Ticker,Currency,Value,FX rate to base / MILL,USD,4000,1 / SHIP,EUR,3000,1.1'),
  'amounts-as-units': held('Ticker,Value / MILL,4000', { changes: 'absolute' }),
  'value-applied-twice': held('Ticker,Value / MILL,4000', { portfolioValue: 4000 }),
};
