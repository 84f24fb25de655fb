/** The codes of refusals. Under its bare code, a refusal is a sentence that no patch can act on. */
import { refusal, type RefusalDefinition } from '../definition.ts';

interface Problem extends RefusalDefinition<{ text: string }> {
  readonly status: number;
  /** Also its title in an answer. */
  readonly meaning: string;
}

function problem(status: number, meaning: string): Problem {
  return { ...refusal({ says: ({ text }: { text: string }) => text }), status, meaning };
}

export const PROBLEMS = {
  'invalid-request': problem(400, 'The request is not well formed'),
  unauthorized: problem(401, 'An API key is needed'),
  'not-found': problem(404, 'No such route'),
  'not-acceptable': problem(406, 'The answer does not come in that format'),
  'request-timeout': problem(408, 'The request did not arrive in time'),
  'too-large': problem(413, 'The request is too large'),
  'unsupported-media-type': problem(415, 'That content type is not taken here'),
  'invalid-matrix': problem(422, 'Not a valid correlation matrix'),
  infeasible: problem(422, 'No valid matrix meets the request'),
  'singular-baseline': problem(422, 'The method needs a positive definite baseline'),
  'not-converged': problem(422, 'The solver did not converge'),
  'unreadable-table': problem(422, 'The file cannot be read'),
  'rate-limited': problem(429, 'Too many requests'),
  'internal-error': problem(500, 'The service failed'),
  busy: problem(503, 'The service is busy'),
  timeout: problem(504, 'The computation took too long'),
};

export type ProblemCode = keyof typeof PROBLEMS;
