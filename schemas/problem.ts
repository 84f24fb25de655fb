/** Refusals, as RFC 9457 problem details. */
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { conflict, diagnostics } from './results.ts';

const KINDS = {
  'invalid-request': [400, 'The request is not well formed'],
  unauthorized: [401, 'An API key is needed'],
  'not-found': [404, 'No such route'],
  'not-acceptable': [406, 'The answer does not come in that format'],
  'request-timeout': [408, 'The request did not arrive in time'],
  'too-large': [413, 'The request is too large'],
  'unsupported-media-type': [415, 'That content type is not taken here'],
  'invalid-matrix': [422, 'Not a valid correlation matrix'],
  infeasible: [422, 'No valid matrix meets the request'],
  'singular-baseline': [422, 'The method needs a positive definite baseline'],
  'not-converged': [422, 'The solver did not converge'],
  'unreadable-table': [422, 'The file cannot be read'],
  'rate-limited': [429, 'Too many requests'],
  'internal-error': [500, 'The service failed'],
  busy: [503, 'The service is busy'],
  timeout: [504, 'The computation took too long'],
} as const;

export type ProblemCode = keyof typeof KINDS;
export type Path = readonly PropertyKey[];

export const problemBody = z
  .object({
    status: z.int(),
    title: z.string(),
    detail: z.string().describe('What is wrong, and what to do about it.'),
    code: z.enum(Object.keys(KINDS) as ProblemCode[]).describe('Stable: programs may rely on it.'),
    errors: z.array(
      z.object({ pointer: z.string().describe('A JSON pointer into the request.'), message: z.string() }),
    ),
    message: z.string().optional().describe('Under /v1 only: the same as `detail`.'),
    conflict: conflict.optional(),
    diagnostics: z.object({ input: diagnostics }).optional(),
    worstCaseValueAtRisk: z.number().optional(),
    feasibleShare: z
      .number()
      .optional()
      .describe("Where targets cannot hold: a share of the way from today's values to them that can."),
    assetsNames: z.array(z.string()).optional(),
  })
  .meta({ id: 'Problem' });

export type ProblemBody = z.infer<typeof problemBody>;

export interface FieldError {
  readonly path: Path;
  readonly message: string;
}

type Extras = Pick<
  ProblemBody,
  'conflict' | 'diagnostics' | 'worstCaseValueAtRisk' | 'feasibleShare' | 'assetsNames'
>;

function pointerTo(path: Path): string {
  return path.map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** A sender's text, cut to a length that is safe to repeat. */
export function excerpt(text: string, length = 60): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export class Problem extends Error {
  readonly body: ProblemBody;

  constructor(code: ProblemCode, detail: string, errors: readonly FieldError[] = [], extras: Extras = {}) {
    super(detail);
    const [status, title] = KINDS[code];
    const listed = errors
      .slice(0, LIMITS.reportedErrors)
      .map(({ path, message }) => ({ pointer: pointerTo(path), message }));
    this.body = { status, title, detail, code, errors: listed, ...extras };
  }

  /** One fault at one place. */
  static at(path: Path, message: string, code: ProblemCode = 'invalid-request'): Problem {
    return Problem.from([{ path, message }], code);
  }

  /** The first fault leads the detail, and `errors` lists the others. */
  static from(errors: readonly FieldError[], code: ProblemCode = 'invalid-request'): Problem {
    const [{ path, message }] = errors;
    const place = path.length > 0 ? `${pointerTo(path)}: ` : '';
    return new Problem(code, `${place}${message}${errors.length > 1 ? ' See errors for more.' : ''}`, errors);
  }
}
