/** What a row of a statement holds, and so which of its figures is its size: shares, a bond, a contract or an option. */
import type { Position } from '../../../schemas/book.ts';
import { quote } from '../../messages/phrases.ts';
import type { HoldingsColumn } from '../../tables/reading.ts';
import { means } from '../../tables/values/headings.ts';
import { isMissing } from '../../tables/values/numbers.ts';
import { CURRENCY_CODES, type Meaning } from '../../tables/vocabulary.ts';
import { readAs, type Statement } from './statement.ts';

/** A value under this share of the notional is a margin, a premium or a gain, and no size. */
const LEAST_FUNDED = 0.5;

/** A notional within this share of the value is the same figure. */
const SAME_FIGURE = 0.05;

/** Bonds are held in multiples of this face value. */
const BOND_LOT = 1000;

/** "ALFA JAN 17 2025 $150 PUT", "ALFA 17JAN25 150 P", "ALFA  250117P00150000". */
const OPTION_NAME = /^(?=.*\d).*\b(put|call)\b(?!.*\b(?:etf|fund)\b)|\d ([PC])$|\d{6}([PC])\d+(?:\.\d+)?$/i;

export interface Instrument {
  readonly isCash: boolean;
  readonly isBond: boolean;
  readonly isContract: boolean;
  /** Of an option: the sign of its delta, or 0 if the file does not say whether it is a put or a call. */
  readonly right?: number;
}

export function instrumentsIn(statement: Statement): Instrument[] {
  const kinds = statement
    .headed('assetClass', 'instrumentType', 'putCall')
    .filter(({ role }) => role !== 'asset');
  const [classes, rights] = [statement.headed('assetClass'), statement.headed('putCall')];
  // Under a heading that we do not know, a word counts only where it can mean nothing else.
  const unknown = statement.table.read.filter(({ role, numbers }) => !role && !numbers);
  const contracts = statement.column('contract');
  return statement.names.map((names, row) => {
    const says = (columns: HoldingsColumn[], meaning: Meaning): boolean =>
      columns.some(({ cells }) => means(cells[row], meaning));
    const words = [
      ...rights.map(({ cells }) => String(cells[row])),
      ...[...kinds, ...unknown].map(
        ({ cells }) => /^(put|call)s?\b( option)?$/i.exec(String(cells[row]))?.[1] ?? '',
      ),
      ...names.map((name) => OPTION_NAME.exec(name)?.slice(1).join('') ?? ''),
    ];
    const letter = words.find((word) => /^(p|c|put|call)$/i.test(word))?.[0].toLowerCase();
    const isBond = says(kinds, 'bond');
    return {
      // A broker marks the fund that holds an account's cash with two stars.
      isCash:
        names.some((name) => means(name, 'cash')) ||
        CURRENCY_CODES.includes(names[0]) ||
        names[0].endsWith('**') ||
        says(classes, 'cash'),
      isBond,
      isContract: contracts
        ? !isMissing(contracts.cells[row]) && !/^(0|n|no|false)$/i.test(String(contracts.cells[row]))
        : says([...kinds, ...unknown], 'future'),
      right: isBond ? undefined : letter ? (letter === 'p' ? -1 : 1) : says(kinds, 'option') ? 0 : undefined,
    };
  });
}

/** 1 or -1 where a column gives the side, and 0 where the figures keep their own signs. */
function sidesOf(statement: Statement, { numbers = [] }: HoldingsColumn): number[] {
  const column = statement.column('side');
  if (!column) return [];
  const mayBeOther = !means(column.heading, 'side');
  const ignored = [readAs('ignore', column)];
  if (mayBeOther && !column.isStated)
    statement.tell('sides-assumed', { heading: column.heading, readings: ignored });
  return column.cells.map((side, row) => {
    if (means(side, 'short')) return -1;
    if (means(side, 'long') ? !(numbers[row] < 0) : isMissing(side) || (mayBeOther && !column.isStated))
      return 0;
    throw statement.refusal(
      row,
      column,
      `${quote(side)} is not Short, nor Long beside a positive amount. Correct it.`,
      ignored,
    );
  });
}

/** The sizes in one column. What bears on a size and could not be applied is told. */
export class Sizing {
  private readonly statement: Statement;
  private readonly size: HoldingsColumn;
  private readonly sides: number[];
  private readonly columns: Record<
    'quantity' | 'price' | 'multiplier' | 'delta' | 'exposure' | 'value',
    HoldingsColumn | undefined
  >;
  private readonly unapplied = new Set<HoldingsColumn>();
  private readonly unsized = new Set<string>();
  private readonly byFace = new Set<string>();

  constructor(statement: Statement, size: HoldingsColumn) {
    this.statement = statement;
    this.size = size;
    this.sides = sidesOf(statement, size);
    const counts = size.role === 'quantity' || size.role === 'faceValue';
    this.columns = {
      quantity: counts ? size : statement.column('quantity', 'faceValue'),
      price: statement.column('price'),
      multiplier: statement.column('multiplier') ?? (counts ? this.seemingMultiplier() : undefined),
      delta: statement.column('delta'),
      exposure: size.role === 'exposure' ? undefined : statement.column('exposure'),
      value: statement.column('value'),
    };
  }

  /** Under a heading that we do not know: 1 or nothing for some rows, and a round number for others. */
  private seemingMultiplier(): undefined {
    const column = this.statement.table.read.find(
      ({ role, numbers }) =>
        !role &&
        numbers?.every((each) => !(each % 5) || each === 1) &&
        numbers.some((each) => each > 1) &&
        numbers.some((each) => !(each > 1)),
    );
    if (column) this.unapplied.add(column);
    return undefined;
  }

  private figure(column: HoldingsColumn | undefined, row: number): number | undefined {
    const figure = column?.numbers?.[row];
    return Number.isNaN(figure) ? undefined : figure;
  }

  private signed(column: HoldingsColumn | undefined, row: number): number | undefined {
    const figure = this.figure(column, row);
    return figure !== undefined && this.sides[row] < 0 ? 0 - Math.abs(figure) : figure;
  }

  private deltaOf(row: number, right: number | undefined): number | null | undefined {
    const { delta: column, multiplier } = this.columns;
    const delta = this.figure(column, row);
    if (!column || delta === undefined) return right === undefined ? undefined : null;
    if (right === undefined && (delta === 0 || delta === 1)) return undefined;
    // Without a sign of options, "Delta" may as well be a change or a difference.
    if (right === undefined && !multiplier && !column.isStated) return void this.unapplied.add(column);
    if (Math.abs(delta) > 1)
      throw this.statement.refusal(
        row,
        column,
        `${delta} cannot be the delta of one option, which is within ±1. Correct it.`,
        [readAs('ignore', column)],
      );
    return right ? right * Math.abs(delta) : delta;
  }

  private faceFactor(row: number, quantity: number, isBond: boolean, hasBonds: boolean): number | undefined {
    const { price } = this.columns;
    const { role, heading, isStated } = this.size;
    if (price?.percents?.[row] || (role === 'faceValue' && (isBond || !hasBonds))) return 0.01;
    const mayBeFace = isBond || (!hasBonds && means(heading, 'nominal'));
    if (isStated || !mayBeFace || quantity % BOND_LOT !== 0) return undefined;
    this.byFace.add(this.statement.names[row][0]);
    return 0.01;
  }

  /** Undefined where the row has no size. */
  of(row: number, { isBond, isContract, right }: Instrument, hasBonds: boolean): Position | undefined {
    const { size, columns } = this;
    const [amount, quantity, exposure] = [size, columns.quantity, columns.exposure].map((each) =>
      this.signed(each, row),
    );
    const written = this.figure(columns.price, row);
    const price =
      written && (columns.price?.percents?.[row] ? Number((100 * written).toPrecision(15)) : written);
    const factor = Math.abs(this.figure(columns.multiplier, row) ?? 0) || undefined;
    const multiplier = factor === 1 ? undefined : factor;
    const isAdjusted = means((columns.exposure ?? size).heading, 'deltaAdjusted');
    const delta = isAdjusted ? undefined : this.deltaOf(row, right);
    const contract = isContract || (multiplier ?? 0) > 1 || undefined;
    const doubt = (isDoubtful: boolean): unknown =>
      isDoubtful && this.unsized.add(this.statement.names[row][0]);

    const worth =
      size.role === 'weight'
        ? this.signed(columns.value, row)
        : size === columns.quantity
          ? undefined
          : amount;
    const differs =
      exposure !== undefined &&
      exposure !== 0 &&
      !isBond &&
      !(Math.abs(Math.abs((worth ?? 0) / exposure) - 1) <= SAME_FIGURE);
    if (size.role === 'weight') {
      if (differs && worth !== undefined && columns.exposure) this.unapplied.add(columns.exposure);
      else doubt(contract === true || typeof delta === 'number');
      return amount === undefined ? undefined : { weight: amount, delta, contract };
    }
    if (differs && columns.exposure) {
      const isNeeded = contract || right !== undefined || columns.exposure.isStated;
      // A notional is often written without its sign.
      const sign = (quantity ?? 0) < 0 ? -Math.sign(exposure) : 1;
      if (isNeeded || Math.abs(worth ?? 0) < LEAST_FUNDED * Math.abs(exposure))
        return { exposure: sign * exposure, delta };
      this.unapplied.add(columns.exposure);
    }
    if (size.role === 'exposure') return amount === undefined ? undefined : { exposure: amount, delta };
    const notional = Math.abs((quantity ?? NaN) * (price ?? NaN) * (multiplier ?? 1));
    const isFunded = Math.abs(worth ?? 0) >= LEAST_FUNDED * notional;
    if (quantity !== undefined && typeof delta === 'number') {
      // An option's price is its premium, which tells its multiplier if its value stands beside it.
      const implied = Math.round(Math.abs(worth ?? NaN) / notional) || undefined;
      doubt(!factor && !implied);
      return { quantity, multiplier: multiplier ?? implied, delta };
    }
    if (
      quantity !== undefined &&
      (size === columns.quantity || (contract && factor && !isFunded && delta !== null))
    ) {
      doubt(isContract && !factor);
      const unitPrice = delta === null ? undefined : price;
      return {
        quantity,
        price: unitPrice,
        multiplier: multiplier ?? this.faceFactor(row, quantity, isBond, hasBonds),
        delta,
        contract,
      };
    }
    if (amount === undefined) return undefined;
    const isApplied = quantity === undefined && columns.multiplier?.isStated;
    if (multiplier && quantity === undefined && columns.multiplier && !isApplied && exposure === undefined)
      this.unapplied.add(columns.multiplier);
    else
      doubt(typeof delta === 'number' || (isContract && !isFunded && !isApplied && exposure === undefined));
    return { value: amount, multiplier: isApplied ? multiplier : undefined, delta, contract };
  }

  tellDoubts(): void {
    const { statement, size } = this;
    for (const column of this.unapplied)
      statement.tell('amounts-assumed/unapplied', {
        heading: column.heading,
        readings: [readAs(column.role ?? 'multiplier', column), readAs('ignore', column)],
      });
    if (this.unsized.size > 0) statement.tell('amounts-assumed/contracts', { names: [...this.unsized] });
    if (this.byFace.size > 0)
      statement.tell('amounts-assumed/bonds', {
        names: [...this.byFace],
        readings: [readAs('faceValue', size), readAs('quantity', size)],
      });
  }
}
