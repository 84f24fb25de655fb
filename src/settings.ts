/** The settings, from the environment, checked once at start. Each one's description is its line in --help. */
import { constants } from 'node:buffer';
import { isIP } from 'node:net';
import { z } from 'zod';
import { planMemory, workersWithin, type MemoryPlan } from './memory-plan.ts';
import { findResources, type Resources } from './resources.ts';

const MIB = 2 ** 20;
const LONGEST_TIMER_MS = 2 ** 31 - 10_000;

/** The most assets that are handled in reasonable time. */
export const DEFAULT_MAX_ASSETS = 3500;

/** Each default in bytes, and the most that it takes of a memory limit. */
const BODY = { bytes: 256 * MIB, share: 1 / 8 };
const QUEUE = { bytes: 512 * MIB, share: 1 / 4 };

function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): z.ZodType<number, string> {
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  return z
    .string()
    .refine(
      (text) => /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most,
      `must be a whole number ${range}`,
    )
    .transform(Number);
}

function listOf(isItem: (item: string) => boolean, what: string): z.ZodType<string[], string> {
  return z
    .string()
    .transform((text) =>
      text
        .split(',')
        .map((item) => item.trim())
        .filter((item) => item !== ''),
    )
    .refine((items) => items.length > 0 && items.every(isItem), `must be a comma-separated list of ${what}`);
}

function oneOf<const Choice extends string>(...choices: Choice[]): z.ZodType<Choice, string> {
  return z.enum(choices, { error: `must be one of ${choices.join(', ')}` });
}

const isOrigin = (item: string): boolean =>
  item === '*' || (URL.canParse(item) && new URL(item).origin === item);

function isAddressRange(item: string): boolean {
  const [address, bits = '1'] = item.split('/');
  const isRange =
    isIP(address) > 0 &&
    /^\d+$/.test(bits) &&
    Number(bits) >= 1 &&
    Number(bits) <= (isIP(address) === 4 ? 32 : 128);
  return isRange || ['loopback', 'linklocal', 'uniquelocal'].includes(item);
}

const schema = z.object({
  HOST: z.string().default('127.0.0.1').describe('The address to listen on (127.0.0.1)'),
  PORT: wholeNumber(0, 65_535).default(3000).describe('The port; 0 takes a free one (3000)'),
  LINEAR_ALGEBRA: oneOf('auto', 'lapack', 'embedded')
    .default('auto')
    .describe('auto, lapack or embedded (auto)'),
  LAPACK_LIBRARY: z.string().optional().describe("The path of a LAPACK library (the system's)"),
  WORKERS: wholeNumber(1, 1024).optional().describe('Threads for large requests (the cores available)'),
  MEMORY_LIMIT_BYTES: wholeNumber(1)
    .optional()
    .describe("Memory that the process stays within (the container's, or else the machine's)"),
  MAX_ASSETS: wholeNumber(1, 20_000).default(DEFAULT_MAX_ASSETS).describe('Assets in a request (3500)'),
  MAX_BODY_BYTES: wholeNumber(1, constants.MAX_STRING_LENGTH)
    .optional()
    .describe('Bytes in a request (256 MiB)'),
  MAX_QUEUE: wholeNumber(0).optional().describe('Large requests that may wait (8 for each worker)'),
  MAX_QUEUE_BYTES: wholeNumber(1).optional().describe('Bytes of requests and answers held at once (512 MiB)'),
  REQUEST_TIMEOUT_MS: wholeNumber(1, LONGEST_TIMER_MS)
    .default(300_000)
    .describe('Time to wait and compute (300000)'),
  CLIENT_TIMEOUT_MS: wholeNumber(1, LONGEST_TIMER_MS)
    .default(120_000)
    .describe('Time for a client to send a request (120000)'),
  API_KEYS: listOf((key) => /^[!-~]+$/.test(key), 'keys in ASCII without spaces')
    .default([])
    .describe('Keys, comma-separated (off)'),
  CORS_ORIGINS: listOf(isOrigin, 'origins such as https://risk.example.com, or *')
    .default([])
    .describe('Origins, comma-separated, or * (off)'),
  RATE_LIMIT_PER_MINUTE: wholeNumber(0)
    .default(0)
    .describe('Requests for each key, or else each address (off)'),
  TRUST_PROXY: listOf(isAddressRange, 'addresses, ranges such as 10.0.0.0/8, loopback or uniquelocal')
    .default([])
    .describe('Proxies whose X-Forwarded-For is believed (none)'),
  LOG_LEVEL: oneOf('fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent')
    .default('info')
    .describe('From trace to fatal, or silent (info)'),
});

type Given = z.infer<typeof schema>;

export type Settings = Given &
  Required<Pick<Given, 'WORKERS' | 'MEMORY_LIMIT_BYTES' | 'MAX_BODY_BYTES' | 'MAX_QUEUE_BYTES'>> & {
    /** Workers × threads stays within the cores. */
    readonly blasThreads: number;
    readonly memory: MemoryPlan;
  };

function withDefaults(given: Given, { cores, memoryLimit }: Resources): Settings {
  const { MEMORY_LIMIT_BYTES = memoryLimit } = given;
  const within = ({ bytes, share }: typeof BODY): number =>
    Math.floor(Math.min(bytes, share * MEMORY_LIMIT_BYTES));
  const { MAX_BODY_BYTES = within(BODY), MAX_QUEUE_BYTES = Math.max(MAX_BODY_BYTES, within(QUEUE)) } = given;
  const { WORKERS = Math.max(1, Math.min(cores, workersWithin(MEMORY_LIMIT_BYTES))) } = given;
  return {
    ...given,
    ...{ WORKERS, MEMORY_LIMIT_BYTES, MAX_BODY_BYTES, MAX_QUEUE_BYTES },
    blasThreads: Math.max(1, Math.floor(cores / WORKERS)),
    memory: planMemory(MEMORY_LIMIT_BYTES, WORKERS),
  };
}

/** A fault in how the service was started. The message is all that the operator needs. */
export class StartupError extends Error {}

/** An empty variable counts as unset, as compose files pass them. */
export function readSettings(
  environment: Partial<Record<string, string>>,
  resources = findResources(),
): Settings {
  const given = Object.fromEntries(
    Object.entries(environment).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : [])),
  );
  const result = schema.safeParse(given);
  if (!result.success) {
    const faults = result.error.issues.map(({ path: [name], message }) =>
      name === 'API_KEYS'
        ? `${name} ${message}.`
        : `${String(name)} ${message}, not ${JSON.stringify(given[String(name)])}.`,
    );
    throw new StartupError(faults.join('\n'));
  }
  const settings = withDefaults(result.data, resources);
  if (settings.MAX_QUEUE_BYTES < settings.MAX_BODY_BYTES) {
    throw new StartupError(
      'MAX_QUEUE_BYTES must be at least MAX_BODY_BYTES, or the largest request could never be taken.',
    );
  }
  return settings;
}

export function describeSettings(): string {
  return Object.entries(schema.shape)
    .map(([name, setting]) => `  ${name.padEnd(23)}${setting.description}`)
    .join('\n');
}
