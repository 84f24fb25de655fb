/** The manual's page of codes, written from the set of messages. */
import { group } from 'd3-array';
import { MESSAGES } from '../src/messages/codes/index.ts';
import { PROBLEMS } from '../src/messages/codes/problems.ts';
import { codeOf } from '../src/messages/message.ts';

interface Kind {
  readonly level: string;
  readonly meaning?: string;
}

export function codesOf(
  set: Record<string, Kind>,
): { code: string; levels: Set<string>; meaning?: string }[] {
  const byCode = group(Object.keys(set).sort(), codeOf);
  return [...byCode].map(([code, kinds]) => ({
    code,
    levels: new Set(kinds.map((kind) => set[kind].level)),
    meaning: kinds.map((kind) => set[kind].meaning).find(Boolean),
  }));
}

export function messagesPage(): string {
  const codes = codesOf(MESSAGES);
  const cautions = codes.filter(({ levels }) => levels.has('caution'));
  const notes = codes.filter(({ levels }) => levels.has('note') && !levels.has('caution'));
  const warnings = (listed: typeof codes): string =>
    listed
      .map(({ code, levels, meaning }) => `- \`${code}\`${levels.size > 1 ? '†' : ''}: ${meaning}`)
      .join('\n');
  const refusals = Object.entries(PROBLEMS).map(
    ([code, { status, meaning }]) => `- \`${code}\` (${status}): ${meaning}.`,
  );
  return `<!-- Written from src/messages/codes by "npm run openapi". -->

# Messages

Each of an answer's \`warnings\` has a \`level\`. A **caution** says that the figures may mislead, and clean data give none.
A **note** says how the request was understood. A **refusal** comes in place of an answer. Programs can rely on every \`code\`.

Any of them may have \`cures\`, the likeliest first. A cure is a \`label\` and a JSON Patch (RFC 6902) on the request as you
sent it. Apply the patch and send the request again, and that message is gone.

## Cautions
${cautions.some(({ levels }) => levels.size > 1) ? '\nA code marked † is a note in its milder cases.\n' : ''}
${warnings(cautions)}

## Notes

${warnings(notes)}

## Refusals

${refusals.join('\n')}
`;
}
