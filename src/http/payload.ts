/** Writes answers piece by piece, so that none needs one giant string. */
import { Matrix } from '../engine/linalg/matrix.ts';
import type { Payload } from './job.ts';

/** Text is turned into a slab of bytes once this much has gathered. */
const SLAB_LENGTH = 1 << 17;

class PayloadBuilder {
  private readonly slabs: Uint8Array[] = [];
  private pending = '';

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= SLAB_LENGTH) this.flush();
  }

  finish(): Payload {
    if (this.slabs.length === 0) return this.pending;
    if (this.pending !== '') this.flush();
    return this.slabs;
  }

  private flush(): void {
    // Not Buffer.from, whose small results share a pool and so cannot be handed to another thread.
    const slab = Buffer.allocUnsafeSlow(Buffer.byteLength(this.pending));
    slab.write(this.pending);
    this.slabs.push(slab);
    this.pending = '';
  }
}

export function textPayload(pieces: Iterable<string>): Payload {
  const builder = new PayloadBuilder();
  for (const piece of pieces) builder.write(piece);
  return builder.finish();
}

/** JSON.stringify is the fastest number printer there is, but only on a plain array. It writes NaN as null. */
function numbersToJson(values: Float64Array): string {
  const plain: number[] = [];
  for (let at = 0; at < values.length; at++) plain.push(values[at]);
  return JSON.stringify(plain);
}

function holdsArrays(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return value instanceof Matrix || value instanceof Float64Array || Object.values(value).some(holdsArrays);
}

function writeJson(value: unknown, out: PayloadBuilder): void {
  if (!holdsArrays(value)) {
    out.write(JSON.stringify(value));
  } else if (value instanceof Float64Array) {
    out.write(numbersToJson(value));
  } else if (value instanceof Matrix) {
    for (let i = 0; i < value.rows; i++) out.write((i === 0 ? '[' : ',') + numbersToJson(value.row(i)));
    out.write(']');
  } else {
    const isList = Array.isArray(value);
    let opening = isList ? '[' : '{';
    for (const [key, member] of Object.entries(value)) {
      if (member === undefined) continue;
      out.write(isList ? opening : `${opening}"${key}":`);
      writeJson(member, out);
      opening = ',';
    }
    out.write(isList ? ']' : '}');
  }
}

export function jsonPayload(answer: object): Payload {
  const builder = new PayloadBuilder();
  writeJson(answer, builder);
  return builder.finish();
}

export function byteLengthOf(payload: Payload): number {
  return typeof payload === 'string'
    ? Buffer.byteLength(payload)
    : payload.reduce((total, slab) => total + slab.length, 0);
}
