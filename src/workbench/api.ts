/** The service's public API, typed from its OpenAPI document. */
import type { components, paths } from './api-types.d.ts';

export type Schemas = components['schemas'];
export type Route = Extract<keyof paths, `/correlation/${string}` | `/stress/${string}`>;
export type RequestOf<Path extends Route> = paths[Path]['post']['requestBody']['content']['application/json'];
export type AnswerOf<Path extends Route> =
  paths[Path]['post']['responses'][200]['content']['application/json'];
export type FileOptions = NonNullable<paths['/import']['post']['parameters']['query']>;

/** A request as data, to send or to show. */
export interface Call<Path extends Route = Route> {
  readonly path: Path;
  readonly request: RequestOf<Path>;
}

export class Refusal extends Error {
  readonly code: string;
  readonly errors: Schemas['Problem']['errors'];

  constructor(detail: string, code = 'failed', errors: Schemas['Problem']['errors'] = []) {
    super(detail);
    this.code = code;
    this.errors = errors;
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

  async csv<Path extends Route>(path: Path, request: RequestOf<Path>): Promise<Blob> {
    return (await this.send(path, JSON.stringify(request), 'text/csv')).blob();
  }

  async import(file: Blob, options: FileOptions): Promise<Schemas['ImportFileResponse']> {
    const query = new URLSearchParams(Object.entries(options).filter(([, value]) => value));
    return (await this.send(`/import?${query}`, file)).json() as Promise<Schemas['ImportFileResponse']>;
  }

  private async send(path: string, body: BodyInit, accept = 'application/json'): Promise<Response> {
    const headers = {
      'content-type': 'application/json',
      accept,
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
    const { detail, code, errors } = (await response.json()) as Schemas['Problem'];
    throw new Refusal(detail, code, errors);
  }
}

function urlOf(path: string): string {
  return new URL(`.${path}`, document.baseURI).href;
}

/** The body is a quoted here-document, so the shell interprets nothing in a name. */
export function asCurl({ path, request }: Call, hasKey: boolean): string {
  const key = hasKey ? ' -H "X-API-Key: $API_KEY"' : '';
  const command = `curl '${urlOf(path)}' -H 'Content-Type: application/json'${key} --data-binary @-`;
  return `${command} <<'JSON'\n${JSON.stringify(request)}\nJSON\n`;
}
