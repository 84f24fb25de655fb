/** Files to feed the reader. */
import { readFileSync } from 'node:fs';
import AdmZip from 'adm-zip';
import writeExcelFile from 'write-excel-file/node';

export const fixture = (name) => readFileSync(new URL(`../fixtures/tables/${name}`, import.meta.url));

export const text = (...lines) => Buffer.from(`${lines.join('\n')}\n`);

/** Sheets by name, each as rows of numbers, texts, dates and nulls. */
export function workbook(sheets) {
  const list = Object.entries(sheets).map(([sheet, data]) => ({ sheet, data, dateFormat: 'dd/mm/yyyy' }));
  return writeExcelFile(list).toBuffer();
}

/** A workbook whose only sheet has these rows of XML, for what no writer would write. */
export async function rawWorkbook(rows, before = '') {
  const zip = new AdmZip(await workbook({ Data: [[1]] }));
  zip.updateFile(
    'xl/worksheets/sheet1.xml',
    Buffer.from(`<worksheet>${before}<sheetData>${rows}</sheetData></worksheet>`),
  );
  return zip.toBuffer();
}

export function form(files, request) {
  const body = new FormData();
  for (const [name, bytes] of Object.entries(files)) body.append('file', new Blob([bytes]), name);
  if (request) body.append('request', JSON.stringify(request));
  return body;
}

/** One file to a string, with its lines parted by " / ". */
export const fileOf = (lines) => text(...lines.split(' / '));
