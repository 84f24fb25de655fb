/** From a file's bytes to request fields: unpack, find the table, read it. */
import { gunzipSync } from 'node:zlib';
import { listOf } from '../engine/notices.ts';
import type { Grid } from './grid.ts';
import { datedHistory } from './layouts/dated-history.ts';
import { labelledMatrix } from './layouts/labelled-matrix.ts';
import type { Layout, Reader } from './layouts/layout.ts';
import { evidentPairList, pairList } from './layouts/pair-list.ts';
import { plainBlock } from './layouts/plain-block.ts';
import { evidentPortfolio, headedPortfolio } from './layouts/portfolio.ts';
import {
  quote,
  tooLarge,
  UnreadableTable,
  type Kind,
  type Reading,
  type ReadLimits,
  type ReadOptions,
  type Warn,
} from './reading.ts';
import { decodeText } from './sources/decoding.ts';
import { gridFromText } from './sources/delimited.ts';
import { sheetsOf, type Sheet } from './sources/workbook.ts';
import { labelFinder } from './values/labels.ts';

const MATRICES: Kind[] = ['correlation', 'covariance'];
const HISTORIES: Kind[] = ['prices', 'returns'];

function sideways(layout: Layout): Layout {
  return (grid) => layout(grid.transposed());
}

function labelledOnTheRight(layout: Layout): Layout {
  return (grid) => layout(grid.lastColumnFirst());
}

/** In the order in which they are tried: the more that a layout needs to see, the earlier. */
const LAYOUTS: readonly (readonly [Layout, readonly Kind[]])[] = [
  [labelledMatrix, MATRICES],
  [evidentPairList, MATRICES],
  [evidentPortfolio, ['portfolio']],
  [datedHistory, HISTORIES],
  [headedPortfolio, ['portfolio']],
  [pairList, MATRICES],
  [sideways(datedHistory), HISTORIES],
  [sideways(headedPortfolio), ['portfolio']],
  [labelledOnTheRight(labelledMatrix), MATRICES],
  [labelledOnTheRight(datedHistory), HISTORIES],
];

interface Found {
  readonly read: Reader;
  /** Absent for a bare block of numbers, which may be anything. */
  readonly kinds?: readonly Kind[];
}

function findTable(grid: Grid): Found | undefined {
  for (const [layout, kinds] of LAYOUTS) {
    const read = layout(grid);
    if (read) return { read, kinds };
  }
  const read = plainBlock(grid);
  return read && { read };
}

function noTable(where: string): UnreadableTable {
  return new UnreadableTable(
    `No table was found in ${where}. It should hold a matrix, a list of pairs, prices or returns by date, or names with weights.`,
  );
}

function namedSheet(sheets: readonly Sheet[], name: string): Sheet {
  const at = labelFinder(sheets.map((sheet) => sheet.name))(name);
  const sheet = at >= 0 ? sheets[at] : sheets.find((_, position) => String(position + 1) === name);
  if (sheet) return sheet;
  throw new UnreadableTable(
    `The workbook has no sheet ${quote(name)}. Set sheet to one of ${listOf(sheets, (each) => quote(each.name), 20)}.`,
  );
}

function findInWorkbook(sheets: readonly Sheet[], { sheet: asked, kind }: ReadOptions, warn: Warn): Found {
  const searched =
    asked === undefined ? sheets.filter(({ isHidden }) => !isHidden) : [namedSheet(sheets, asked)];
  const tables = searched.flatMap((sheet) => {
    const found = findTable(sheet.grid());
    return found ? [{ ...found, name: sheet.name }] : [];
  });
  const recognised = tables.filter(({ kinds }) => kinds && (!kind || kinds.includes(kind)));
  const candidates = recognised.length > 0 ? recognised : tables;
  if (candidates.length === 0) throw noTable(asked === undefined ? 'the workbook' : `sheet ${quote(asked)}`);
  if (candidates.length > 1) {
    throw new UnreadableTable(
      `The sheets ${listOf(candidates, ({ name }) => quote(name))} each hold a table. Choose one with the option sheet.`,
    );
  }
  if (asked === undefined && sheets.length > 1) {
    warn(
      'sheet-chosen',
      `Read sheet ${quote(candidates[0].name)}, and none of the others. The option sheet chooses another.`,
    );
  }
  return candidates[0];
}

function gunzip(bytes: Buffer, { unpackedBytes }: ReadLimits): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: unpackedBytes });
  } catch (error) {
    if (error instanceof RangeError)
      throw tooLarge(`The file unpacks to more than ${unpackedBytes} bytes (MAX_BODY_BYTES).`);
    throw new UnreadableTable('The gzip file is damaged or incomplete. Pack it again, or send it unpacked.');
  }
}

function findInFile(file: Buffer, options: ReadOptions, limits: ReadLimits, warn: Warn): Found {
  const startsWith = (bytes: Buffer, hex: string): boolean =>
    bytes.subarray(0, hex.length / 2).toString('hex') === hex;
  const bytes = startsWith(file, '1f8b') ? gunzip(file, limits) : file;
  if (bytes.length === 0)
    throw new UnreadableTable(
      'The file is empty. With curl, send it as --data-binary @file or -F file=@file.',
    );
  if (startsWith(bytes, '504b0304')) return findInWorkbook(sheetsOf(bytes, limits), options, warn);
  if (startsWith(bytes, 'd0cf11e0')) {
    throw new UnreadableTable(
      'This is an old .xls workbook, or one with a password. In Excel choose File, Save As, and pick "Excel Workbook (.xlsx)" or CSV, without a password.',
    );
  }
  const text = decodeText(bytes, options.encoding, warn);
  const found = findTable(gridFromText(text, limits));
  if (found) return found;
  throw noTable(
    text.includes('\n')
      ? 'the file'
      : 'the file, which is a single line (curl -d drops line ends; use --data-binary)',
  );
}

export function readTable(file: Buffer, options: ReadOptions, limits: ReadLimits): Reading {
  const warnings: Reading['warnings'] = [];
  const warn: Warn = (code, message) => warnings.push({ code, message });
  const { read, kinds } = findInFile(file, options, limits, warn);
  if (options.kind && kinds && !kinds.includes(options.kind)) {
    throw new UnreadableTable(
      `The table is laid out as ${kinds.join(' or ')}, not as ${options.kind}. Change the option kind, or leave it out.`,
    );
  }
  return { ...read(options, warn), warnings };
}
