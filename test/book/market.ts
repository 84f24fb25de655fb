/** A small market with currencies, whose last prices are round, and the weights that a book comes to in it. */
import jsonPatch from 'fast-json-patch';
import { attemptFiles } from '../support/call.ts';
import { text } from '../support/files.ts';

export const LAST = {
  ALFA: 100,
  BRAVO: 50,
  KR: 40,
  RHEIN: 80,
  NIPPON: 2000,
  THAMES: 400,
  FJORD: 250,
  FUT: 4000,
  BOND: 98,
  EURUSD: 1.25,
  USDJPY: 160,
  GBPUSD: 1.5,
  USDNOK: 10,
};
export const NAMES = Object.keys(LAST);

const DAYS = 40;

/** Newest last. Each series wanders on its own, and ends at its last price. */
export const PRICES = NAMES.map((name, asset) =>
  Array.from({ length: DAYS }, (_, day) => {
    const back = DAYS - 1 - day;
    return Number((LAST[name] * (1 + 0.01 * Math.sin(back * back * (asset + 1.3)))).toPrecision(8));
  }),
);

const dateOf = (day) =>
  new Date(Date.UTC(2024, 0, 1 + day + 2 * Math.floor(day / 5))).toISOString().slice(0, 10);

export const PRICES_FILE = text(
  ['Date', ...NAMES].join(),
  ...PRICES[0].map((_, day) => [dateOf(day), ...PRICES.map((series) => series[day])].join()),
);

export const send = (path, book, request) =>
  attemptFiles(path, { 'prices.csv': PRICES_FILE, 'book.csv': book }, request);

/** By name, to the cent, without those of 0. */
export const held = (weights) =>
  Object.fromEntries(
    NAMES.flatMap((name, at) => (weights[at] ? [[name, Number(weights[at].toFixed(2))]] : [])),
  );

export const cured = (request, { patch }) =>
  jsonPatch.applyPatch(structuredClone(request ?? {}), patch, true).newDocument;
