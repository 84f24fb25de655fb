/** An operation is plain data and pure functions, so it can run in place or in a worker, and describes itself. */
import type { z } from 'zod';
import { parseOrRefuse, sentTo } from '../../schemas/wording.ts';
import { wordWarnings, type Sent, type Unworded, type Warning } from '../messages/wording.ts';
import { mergeUploads, type Submission } from '../study/files/uploads.ts';
import type { Table } from './csv.ts';
import type { Demand } from './demand.ts';

export type Tag = 'Correlation' | 'Stress' | 'Risk' | 'Files' | 'Portfolio Optimizer mirror';

export interface Description {
  readonly id: string;
  readonly path: string;
  readonly shortPath?: string;
  readonly tag: Tag;
  readonly summary: string;
  readonly description: string;
  readonly request: z.ZodType;
  readonly response: z.ZodType;
  /** By title. Each must be answered with 200. */
  readonly examples: Readonly<Record<string, unknown>>;
}

export interface Answer {
  readonly body: object;
  readonly warnings: readonly Warning[];
  readonly table?: () => Table;
  readonly page?: () => string;
}

/** A request that is well formed, and not yet computed. */
export interface Accepted {
  readonly demand: Demand;
  readonly run: (isForPage?: boolean) => Answer;
}

export interface Operation extends Description {
  /** `json`: JSON only. `json-or-files`: multipart too. `file`: any body is a file. */
  readonly takes: 'json' | 'json-or-files' | 'file';
  readonly offersCsv: boolean;
  readonly offersHtml?: boolean;
  /** The request as its cures see it. Absent where none are offered. */
  readonly sent?: (json: unknown) => Sent;
  readonly accept: (submission: Submission) => Accepted;
}

export interface Declaration<Request, Response, Result = Response> extends Description {
  readonly request: z.ZodType<Request>;
  readonly response: z.ZodType<Response>;
  /** Whether a file of holdings gives it a book. */
  readonly takesBook?: boolean;
  readonly demand: (request: Request) => Demand;
  /** For a page, and only then, the result may hold more than the answer. */
  readonly run: (request: Request, isForPage: boolean) => Result & NoInfer<Unworded<Response>>;
  readonly table?: (response: Response) => Table;
  /** The answer as one self-contained HTML document. */
  readonly page?: (result: Omit<Result, 'warnings'> & { warnings: Warning[] }, request: Request) => string;
}

export function defineOperation<
  Request,
  Response extends { warnings: Warning[]; assetsNames?: string[] },
  Result,
>(declaration: Declaration<Request, Response, Result>): Operation {
  const { demand, run, table, page, takesBook = false, ...description } = declaration;
  const sent = (json: unknown): Sent => sentTo(declaration.request, json);
  const accept = (submission: Submission): Accepted => {
    const merged = mergeUploads(submission, takesBook);
    const request = parseOrRefuse(declaration.request, merged.json);
    const answer = (isForPage = false): Answer => {
      const result = run(request, isForPage);
      const messages = [...merged.warnings, ...result.warnings];
      const body = {
        ...result,
        warnings: wordWarnings(messages, result.assetsNames, sent(submission.json)),
      } as Result & Response;
      return {
        body,
        warnings: body.warnings,
        table: table && ((): Table => table(body)),
        page: page && ((): string => page(body, request)),
      };
    };
    return { demand: demand(request), run: answer };
  };
  return {
    ...description,
    takes: 'json-or-files',
    offersCsv: table !== undefined,
    offersHtml: page !== undefined,
    sent,
    accept,
  };
}

export function defineMirrorOperation<Request, Response extends object>(
  declaration: Omit<Declaration<Request, Response>, 'tag' | 'table' | 'page' | 'run'> & {
    readonly run: (request: Request) => NoInfer<Response>;
  },
): Operation {
  const { demand, run, ...description } = declaration;
  const accept = ({ json }: Submission): Accepted => {
    const request = parseOrRefuse(declaration.request, json);
    return { demand: demand(request), run: () => ({ body: run(request), warnings: [] }) };
  };
  return { ...description, tag: 'Portfolio Optimizer mirror', takes: 'json', offersCsv: false, accept };
}
