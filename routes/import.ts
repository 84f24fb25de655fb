import { importRequest, importResponse } from '../schemas/files.ts';
import { parseOrRefuse } from '../schemas/wording.ts';
import { Refusal } from '../src/messages/message.ts';
import { wordWarnings, type Sent } from '../src/messages/wording.ts';
import { demandOf } from '../src/operation/demand.ts';
import type { Operation } from '../src/operation/operation.ts';
import { readUploads, sentIn, type Submission } from '../src/study/files/uploads.ts';

const sent = (submission: Submission): Sent => sentIn(importRequest, submission);

export const importFile: Operation = {
  id: 'importFile',
  path: '/import',
  tag: 'Files',
  summary: 'Read spreadsheets and CSV files',
  description:
    'Takes a matrix, a list of pairs, prices or returns by date, or a portfolio, as people save, download or paste ' +
    'them, and returns request fields. Several files in one multipart request come back as one answer: histories are ' +
    "joined by date, and portfolios are matched to the market by name and put in the market's order. Where a file can " +
    'be read in two ways, the refusal names the cell and has a cure for each. Every other native route also ' +
    'takes files directly.',
  request: importRequest,
  response: importResponse,
  examples: {
    'A lower triangle with decimal commas':
      ';Bonds;Equity;Gold\nBonds;1;;\nEquity;-0,25;1;\nGold;0,3;0,05;1\n',
  },
  takes: 'file',
  formats: ['json'],
  sent,
  async accept(submission) {
    const { json = {}, uploads } = submission;
    const request = parseOrRefuse(importRequest, json);
    if (uploads.length === 0)
      throw Refusal.at(['file'], 'Send a file: as the body, or as a part named "file".');
    const {
      kind,
      market: read,
      holdings,
      quotes,
      files,
      ...reading
    } = await readUploads(submission, request);
    const { importedBook } = await import('../src/study/book/imported.ts');
    const held =
      holdings.length > 0
        ? importedBook(holdings, kind === 'portfolio' ? 'none' : quotes, request)
        : undefined;
    const {
      assetsNames = read.assetsNames,
      assetsWeights,
      assetsVolatilities,
      notices = [],
      ...besideMarket
    } = held ?? {};
    const market = { ...read, assetsNames };
    const warnings = wordWarnings([...reading.warnings, ...notices], assetsNames, sent(submission));
    const body = {
      kind,
      market: {
        ...market,
        changes: market.changes ?? request.changes,
        returnsInPercent: market.returnsInPercent ?? request.returnsInPercent,
        assetsWeights,
        assetsVolatilities: assetsVolatilities ?? market.assetsVolatilities,
      },
      ...besideMarket,
      files,
      warnings,
    };
    const { assetsCorrelationMatrix, assetsCovarianceMatrix, assetsReturns, assetsPrices } = market;
    const history = assetsReturns ?? assetsPrices;
    const table = assetsCorrelationMatrix ?? assetsCovarianceMatrix ?? history;
    const effort = { matrices: 0, answerNumbers: table?.data.length ?? 0 };
    return {
      demand: demandOf('file', table?.rows ?? assetsNames?.length ?? 0, history?.columns ?? 0, effort),
      run: () => ({ body, warnings }),
    };
  },
};
