/** `correlation-stress run`: the operation behind /stress/var, on files, with no server. */
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { importFile } from '../../routes/import.ts';
import { valueAtRisk } from '../../routes/stress/var.ts';
import { importRequest } from '../../schemas/files.ts';
import { useBackEnd } from '../engine/linalg/kernels.ts';
import { capacityOf, loadBackEnd } from '../http/capacity.ts';
import { admit } from '../http/jobs/admission.ts';
import type { Capacity } from '../http/jobs/job.ts';
import { parseJson } from '../http/jobs/json-reader.ts';
import { payloadOf } from '../http/jobs/payload.ts';
import { explaining, Refusal } from '../messages/message.ts';
import { isOfField, wordRefusal, type Sent } from '../messages/wording.ts';
import { FORMATS, type AnswerFormat } from '../operation/formats.ts';
import type { Answer, Operation } from '../operation/operation.ts';
import { readSettings, StartupError } from '../settings.ts';
import type { Submission } from '../study/files/uploads.ts';
import { scenarioStarts } from '../study/methods/scenario.ts';
import type { Findings } from '../study/value-at-risk/study.ts';
import { HELP, readCall, withFile, type Call } from './call.ts';
import { overridden } from './overrides.ts';
import { breachOf, cautionText, refusalText, showProgress, tableOf } from './printing.ts';

const EXIT = { done: 0, refused: 1, wrongCall: 2, limitBroken: 3 };

/** A refusal in words. Only the step that was refused knows the request that its cures patch. */
class Refused extends Error {}

function inWords(refusal: Refusal, sent?: Sent): Refused {
  return new Refused(refusalText(wordRefusal(refusal, sent), isOfField(refusal)));
}

async function prepare(environment: NodeJS.ProcessEnv): Promise<Capacity> {
  // Nothing listens, so a PORT or a HOST that the job's environment sets for another purpose must not stop it.
  const settings = readSettings({ ...environment, PORT: '', HOST: '', WORKERS: '1' });
  const found = await loadBackEnd(settings);
  useBackEnd(found.backEnd);
  // Nobody waits on a connection, so there is no deadline.
  return { ...capacityOf(settings, found), timeoutMs: undefined };
}

function readInput(path: string, { maxBodyBytes }: Capacity): Buffer {
  if (withFile('read', path, () => statSync(path).size) > maxBodyBytes)
    throw new Refused(
      `Refused (too-large): ${path} has over ${maxBodyBytes} bytes. Shorten it, or raise MAX_BODY_BYTES.`,
    );
  return withFile('read', path, () => readFileSync(path));
}

async function answer(
  operation: Operation,
  submission: Submission,
  formats: readonly AnswerFormat[],
  capacity: Capacity,
): Promise<Answer> {
  try {
    const accepted = await operation.accept(submission, formats);
    admit(accepted, capacity);
    for (const format of formats) admit(accepted, capacity, FORMATS[format]);
    return accepted.run();
  } catch (error) {
    throw error instanceof Refusal ? inWords(error, operation.sent?.(submission)) : error;
  }
}

/** The one that the workbench opens with. It depends on how the files are read, so those overrides come first. */
async function openingStudy(files: Submission, { overrides }: Call, capacity: Capacity): Promise<unknown> {
  const fields = Object.entries(overridden({}, overrides, valueAtRisk.request) as object);
  const json = Object.fromEntries(fields.filter(([field]) => Object.hasOwn(importRequest.shape, field)));
  const { body } = await answer(importFile, { ...files, json }, ['json'], capacity);
  return JSON.parse(JSON.stringify((body as { study?: object }).study ?? {}));
}

async function runCall(call: Call, capacity: Capacity): Promise<number> {
  showProgress('Reading the files');
  const uploads = call.files.map((path) => ({ name: basename(path), bytes: readInput(path, capacity) }));
  const files = { json: undefined, uploads, query: {}, maxBytes: capacity.maxBodyBytes };
  const { study: path, outputs } = call;
  const study = path
    ? explaining({ file: path }, {}, () => parseJson(readInput(path, capacity), []))
    : await openingStudy(files, call, capacity);
  const json = overridden(study, call.overrides, valueAtRisk.request);

  scenarioStarts.subscribe((started) => {
    const { at, name } = started as { at: number; name: string };
    showProgress(`Scenario ${at + 1}: ${name}`);
  });
  const formats = outputs.map(({ format }) => format);
  const result = await answer(valueAtRisk, { ...files, json }, formats, capacity);
  // Every output is made before any is written, so that a refusal leaves all the old ones.
  const contents: (string | Buffer)[] = [];
  for (const output of outputs) {
    showProgress(`Writing ${output.path}`);
    const payload = await payloadOf(result, output.format);
    contents.push(typeof payload === 'string' ? payload : Buffer.concat(payload));
  }
  outputs.forEach((output, at) =>
    withFile('write', output.path, () => writeFileSync(output.path, contents[at])),
  );
  showProgress();

  const findings = result.body as Findings;
  if (outputs.length === 0) console.log(tableOf(findings));
  else if (process.stderr.isTTY) console.error(`Wrote ${outputs.map((each) => each.path).join(', ')}.`);
  for (const warning of result.warnings) if (warning.level === 'caution') console.error(cautionText(warning));
  const breach = breachOf(findings);
  if (breach) console.error(breach);
  return breach ? EXIT.limitBroken : EXIT.done;
}

/** Gives the exit code. */
export async function run(args: string[], environment: NodeJS.ProcessEnv): Promise<number> {
  try {
    const call = readCall(args);
    if (call !== 'help') return await runCall(call, await prepare(environment));
    console.log(HELP);
    return EXIT.done;
  } catch (thrown) {
    showProgress();
    const error = thrown instanceof Refusal ? inWords(thrown) : thrown;
    if (!(error instanceof Refused || error instanceof StartupError)) throw error;
    console.error(error.message);
    return error instanceof Refused ? EXIT.refused : EXIT.wrongCall;
  }
}
