import { fileOptions, importResponse } from '../schemas/files.ts';
import { Problem } from '../schemas/problem.ts';
import { parseOrRefuse } from '../schemas/wording.ts';
import { readUpload } from './market/uploads.ts';
import { demandOf } from './operation/demand.ts';
import type { Operation } from './operation/operation.ts';

export const importFile: Operation = {
  id: 'importFile',
  path: '/import',
  tag: 'Files',
  summary: 'Read a spreadsheet or CSV file',
  description:
    'Takes a matrix, a list of pairs, prices or returns by date, or a portfolio, as people save or paste them, and ' +
    'returns request fields. Where a file can be read in two ways, the refusal names the cell and the option that ' +
    'settles it. Every other native route also takes files directly, as multipart.',
  request: fileOptions,
  response: importResponse,
  examples: {
    'A lower triangle with decimal commas':
      ';Bonds;Equity;Gold\nBonds;1;;\nEquity;-0,25;1;\nGold;0,3;0,05;1\n',
  },
  takes: 'file',
  offersCsv: false,
  accept({ json, uploads, query, maxBytes }) {
    if (json !== undefined)
      throw Problem.at(
        ['request'],
        'Is not taken here. Put the options in the query, as in /import?kind=prices.',
      );
    if (uploads.length !== 1)
      throw Problem.at(
        ['file'],
        `Send one file, not ${uploads.length}: as the body, or as a part named "file".`,
      );
    const reading = readUpload(uploads[0], parseOrRefuse(fileOptions, query), maxBytes);
    const { assetsCorrelationMatrix, assetsCovarianceMatrix, assetsReturns, assetsPrices, assetsNames } =
      reading.market;
    const history = assetsReturns ?? assetsPrices;
    const table = assetsCorrelationMatrix ?? assetsCovarianceMatrix ?? history;
    const effort = { matrices: 0, answerNumbers: table?.data.length ?? 0 };
    return {
      demand: demandOf('file', table?.rows ?? assetsNames?.length ?? 0, history?.columns ?? 0, effort),
      run: () => ({ body: reading, warnings: reading.warnings }),
    };
  },
};
