/** The service's public API, typed from its OpenAPI document. */
import type { components, paths } from './api-types.d.ts';

export type Schemas = components['schemas'];
export type Route = Extract<keyof paths, `/correlation/${string}` | `/stress/${string}`>;
export type RequestOf<Path extends Route> = paths[Path]['post']['requestBody']['content']['application/json'];
export type AnswerOf<Path extends Route> =
  paths[Path]['post']['responses'][200]['content']['application/json'];
export type Warning = Schemas['Warning'];
export type FileOptions = NonNullable<paths['/import']['post']['parameters']['query']>;

/** A request as data, to send or to show. */
export interface Call<Path extends Route = Route> {
  readonly path: Path;
  readonly request: RequestOf<Path>;
}

export class Refusal extends Error {
  /** Empty where the service gave no answer. */
  readonly problem: Partial<Schemas['Problem']>;

  constructor(detail: string, problem: Refusal['problem'] = {}) {
    super(detail);
    this.problem = problem;
  }

  /** The steps into the request that lead to the first fault. */
  get place(): string[] {
    return this.problem.errors?.[0]?.pointer.split('/').slice(1) ?? [];
  }

  /** Whether the request itself is at fault, so that asking again would not help. */
  get isFinal(): boolean {
    return [400, 413, 422].includes(this.problem.status ?? 0);
  }
}

/** What `work` gives, or the service's final refusal. */
export async function attempt<Value>(work: Promise<Value>): Promise<Value | Refusal> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Refusal && error.isFinal) return error;
    throw error;
  }
}

export class Api {
  private readonly key: string;
  private readonly signal: AbortSignal;

  constructor(key: string, signal: AbortSignal) {
    this.key = key;
    this.signal = signal;
  }

  async post<Path extends Route>(path: Path, request: RequestOf<Path>): Promise<AnswerOf<Path>> {
    return (await this.send(path, JSON.stringify(request))).json() as Promise<AnswerOf<Path>>;
  }

  async csv({ path, request }: Call): Promise<Blob> {
    return (await this.send(path, JSON.stringify(request), 'text/csv')).blob();
  }

  async report(
    request: RequestOf<'/stress/var'>,
    files: readonly File[] = [],
    options: FileOptions = {},
  ): Promise<Blob> {
    const form = formOf(files);
    form.append('request', new Blob([JSON.stringify(request)]));
    return (await this.send(`/stress/var${optionsQuery(options)}`, form, 'text/html')).blob();
  }

  async import(files: readonly File[], options: FileOptions): Promise<Schemas['ImportFileResponse']> {
    const response = await this.send(`/import${optionsQuery(options)}`, formOf(files));
    return response.json() as Promise<Schemas['ImportFileResponse']>;
  }

  private async send(path: string, body: string | FormData, accept = 'application/json'): Promise<Response> {
    const headers = {
      accept,
      ...(typeof body === 'string' && { 'content-type': 'application/json' }),
      ...(this.key && { 'x-api-key': this.key }),
    };
    const response = await fetch(urlOf(path), { method: 'POST', headers, body, signal: this.signal }).catch(
      () => {
        throw new Refusal('The service cannot be reached. Check that it is running.');
      },
    );
    if (response.ok) return response;
    if (!response.headers.get('content-type')?.includes('json'))
      throw new Refusal(`A proxy answered ${response.status} in place of the service.`);
    const problem = (await response.json()) as Schemas['Problem'];
    throw new Refusal(problem.detail, problem);
  }
}

function urlOf(path: string): string {
  return new URL(`.${path}`, document.baseURI).href;
}

function formOf(files: readonly File[]): FormData {
  const form = new FormData();
  for (const file of files) form.append('file', file);
  return form;
}

function optionsQuery(options: FileOptions): string {
  const given = Object.entries(options).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  return given.length > 0 ? `?${new URLSearchParams(given)}` : '';
}

const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

function curl(path: string, hasKey: boolean): string {
  return `curl ${shellWord(urlOf(path))}${hasKey ? ' -H "X-API-Key: $API_KEY"' : ''}`;
}

/** The body is a quoted here-document, so the shell interprets nothing in a name. */
export function asCurl({ path, request }: Call, hasKey: boolean): string {
  const command = `${curl(path, hasKey)} -H 'Content-Type: application/json' --data-binary @-`;
  return `${command} <<'JSON'\n${JSON.stringify(request)}\nJSON\n`;
}

/** Runs a saved study on files of these names. */
export function studyAsCurl(
  study: string,
  files: readonly string[],
  options: FileOptions,
  hasKey: boolean,
): string {
  const part = (field: string, name: string): string =>
    ` -F ${shellWord(`${field}=@${/^[\w.-]+$/.test(name) ? name : `"${name.replace(/["\\]/g, '\\$&')}"`}`)}`;
  const parts = [...files.map((name) => part('file', name)), part('request', study)];
  return curl(`/stress/var${optionsQuery(options)}`, hasKey) + parts.join('');
}
