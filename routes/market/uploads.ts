/** Files beside a request: read, matched by name, and merged into its fields. */
import { fileOptions } from '../../schemas/files.ts';
import { LIMITS } from '../../schemas/limits.ts';
import { excerpt, Problem } from '../../schemas/problem.ts';
import type { Warning } from '../../schemas/results.ts';
import { closestName, parseOrRefuse } from '../../schemas/wording.ts';
import { listOf } from '../../src/engine/notices.ts';
import { readTable } from '../../src/tables/read.ts';
import {
  UnreadableTable,
  type Reading,
  type ReadOptions,
  type TableFields,
} from '../../src/tables/reading.ts';
import { labelFinder } from '../../src/tables/values/labels.ts';

export interface Upload {
  readonly name?: string;
  readonly bytes: Buffer;
}

/** A request after its transport has been taken off. */
export interface Submission {
  readonly json: unknown;
  readonly uploads: readonly Upload[];
  readonly query: unknown;
  /** The most that a compressed file may unpack to. */
  readonly maxBytes: number;
}

type Fields = Record<string, unknown>;

export function readUpload({ name, bytes }: Upload, options: ReadOptions, maxBytes: number): Reading {
  const opening = name ? `${excerpt(name)}: ` : '';
  try {
    const reading = readTable(bytes, options, { unpackedBytes: maxBytes, cells: LIMITS.numbers });
    const long = reading.market.assetsNames?.find((asset) => asset.length > LIMITS.nameLength);
    if (long)
      throw new UnreadableTable(
        `The name "${excerpt(long)}" has over ${LIMITS.nameLength} characters. Shorten it.`,
      );
    return {
      ...reading,
      warnings: reading.warnings.map(({ code, message }) => ({ code, message: opening + message })),
    };
  } catch (error) {
    if (!(error instanceof UnreadableTable)) throw error;
    throw new Problem(error.code, opening + error.message, [
      { path: ['file'], message: opening + error.message },
    ]);
  }
}

/** `kind` is meant for the market, so a portfolio beside it is still recognised as one. */
function readBeside(upload: Upload, options: ReadOptions, maxBytes: number): Reading {
  try {
    return readUpload(upload, options, maxBytes);
  } catch (error) {
    if (!(error instanceof Problem) || (!options.kind && !options.sheet)) throw error;
    try {
      return readUpload(upload, { ...options, kind: 'portfolio', sheet: undefined }, maxBytes);
    } catch {
      throw error;
    }
  }
}

/** The portfolio's figures in the market's order. An asset that the portfolio does not list is not held. */
function matchByName(portfolio: TableFields, names: unknown, warnings: Warning[]): Fields {
  const refuse = (message: string): Problem => Problem.at(['file'], message, 'unreadable-table');
  if (!Array.isArray(names) || names.length === 0 || !names.every((name) => typeof name === 'string')) {
    throw refuse(
      'A portfolio file is matched to the market by name, but the market has none. Label its table, or send assetsNames.',
    );
  }
  const find = labelFinder(names);
  const rowOf = new Map<number, number>();
  portfolio.assetsNames?.forEach((name, row) => {
    const asset = find(name);
    if (asset < 0)
      throw refuse(
        `The portfolio holds "${name}", which the market does not have; the closest is "${excerpt(closestName(name, names))}".`,
      );
    if (rowOf.has(asset))
      throw refuse(`The portfolio lists "${name}" twice, in different spellings. Keep one.`);
    rowOf.set(asset, row);
  });
  const absent = listOf(
    names.filter((_, asset) => !rowOf.has(asset)),
    excerpt,
  );
  if (absent && !portfolio.assetsWeights)
    throw refuse(`The file gives no volatility for ${absent}. Add them.`);
  if (absent) {
    const figures = portfolio.assetsVolatilities ? 'weight and volatility' : 'weight';
    warnings.push({
      code: 'not-held',
      message: `The portfolio does not list ${absent}, so the ${figures} there were set to 0.`,
    });
  }
  const inOrder = (figures?: number[]): number[] | undefined =>
    figures && names.map((_, asset) => figures[rowOf.get(asset) ?? -1] ?? 0);
  return {
    assetsWeights: inOrder(portfolio.assetsWeights),
    assetsVolatilities: inOrder(portfolio.assetsVolatilities),
  };
}

function addFields(request: Fields, fromFile: object): void {
  for (const [field, value] of Object.entries(fromFile)) {
    if (value === undefined) continue;
    if (request[field] !== undefined)
      throw Problem.at([field], 'Is given both in the request and by a file. Leave out one of them.');
    request[field] = value;
  }
}

export function mergeUploads(
  submission: Submission,
  takesWeights: boolean,
): { json: unknown; warnings: Warning[] } {
  const { json = {}, uploads, query, maxBytes } = submission;
  if (uploads.length === 0 || typeof json !== 'object' || json === null || Array.isArray(json))
    return { json, warnings: [] };
  const options = parseOrRefuse(fileOptions, query);
  const readings = uploads.map((upload) =>
    (uploads.length > 1 ? readBeside : readUpload)(upload, options, maxBytes),
  );
  const markets = readings.filter(({ kind }) => kind !== 'portfolio');
  if (markets.length > 1)
    throw Problem.at(
      ['file'],
      `${markets.length} files each hold a market. Send one, with a column for each asset.`,
    );

  const request: Fields = { ...json };
  const warnings = readings.flatMap((reading) => reading.warnings);
  for (const { market } of markets) addFields(request, market);
  for (const { market: portfolio } of readings.filter(({ kind }) => kind === 'portfolio')) {
    const { assetsWeights, assetsVolatilities } = matchByName(portfolio, request.assetsNames, warnings);
    addFields(request, { assetsVolatilities, assetsWeights: takesWeights ? assetsWeights : undefined });
    if (assetsWeights && !takesWeights)
      warnings.push({ code: 'left-out', message: "This route does not use the portfolio's weights." });
  }
  return { json: request, warnings };
}
