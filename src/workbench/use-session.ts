/** What the user has loaded and chosen, and the way back. */
import { createContext } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import holdingsUrl from '../../examples/holdings.csv?url&no-inline';
import pricesUrl from '../../examples/prices.csv?url&no-inline';
import { loadData, readData, type Data } from './data.ts';
import { curedFields, doubtsAmong, type Cure } from './messages.ts';
import { atFrequency, fitted, isStudyFile, readingRequest, readStudy, type Study } from './study.ts';
import { useTask, type Task } from './use-task.ts';

const MOST_UNDONE = 20;

interface State {
  readonly data?: Data;
  /** Over what the service suggests, so that what was never chosen follows the data. */
  readonly chosen: Study;
  /** A saved study is whole: what it leaves out has the service's default, so that curl gives the same figures. */
  readonly isOpened?: boolean;
}

type Upload = readonly File[] | 'example';

export interface Session extends State {
  readonly study: Study;
  /** Whether `data` is read as the study now asks. */
  readonly isRead: boolean;
  /** The file whose reading is shown. */
  readonly previewed?: number;
  readonly preview: (file: number | undefined) => void;
  /** Until it has been read. */
  readonly upload?: Upload;
  readonly loading: Task<unknown>;
  readonly load: (files: Upload) => void;
  readonly dismiss: () => void;
  readonly edit: (settings: Study) => void;
  readonly editData: (data: Data) => void;
  readonly takeCure: (cure: Cure) => void;
  /** A change that can be undone. */
  readonly replace: (title: string, part: Partial<State>) => void;
  readonly lastChange?: string;
  readonly undo: () => void;
}

/** Absent where a message is about a request that is not the study. */
export const TakeCure = createContext<Session['takeCure'] | undefined>(undefined);

/** Copies, because a browser will not read a file again once it has changed on disk. */
async function copiesOf(upload: Upload): Promise<File[]> {
  if (upload !== 'example')
    return Promise.all(upload.map(async (file) => new File([await file.arrayBuffer()], file.name)));
  const urls = Object.entries({ 'prices.csv': pricesUrl, 'holdings.csv': holdingsUrl });
  return Promise.all(urls.map(async ([name, url]) => new File([await (await fetch(url)).blob()], name)));
}

export function useSession(): Session {
  const [state, setState] = useState<State>({ chosen: {} });
  const [past, setPast] = useState<{ title: string; before: Partial<State> }[]>([]);
  const [{ saved, upload }, setWaiting] = useState<{ saved?: File; upload?: Upload }>({});
  const [previewed, preview] = useState<number>();
  const { data, chosen, isOpened } = state;
  const study = isOpened ? chosen : { ...data?.study, ...chosen };

  const replace: Session['replace'] = (title, part) => {
    const before = { ...('data' in part && { data }), ...(part.chosen && { chosen, isOpened }) };
    setPast([...past, { title, before }].slice(-MOST_UNDONE));
    setState({ ...state, ...part });
  };

  // A study is opened before the files that came with it, since it says how to read them.
  const opening = useTask(saved, readStudy);
  useLayoutEffect(() => {
    if (!opening.value) return;
    replace('opening', { chosen: opening.value, isOpened: true });
    setWaiting({ upload });
  }, [opening.value]);

  const request = readingRequest(chosen);
  const readWith = JSON.stringify(request);
  const isRead = data?.readWith === readWith;
  const unread = upload ?? (isRead ? undefined : data?.uploads);
  const reading = useTask(
    saved ? undefined : unread,
    async (api, files) =>
      files === data?.uploads
        ? readData(api, files, request)
        : loadData(api, await copiesOf(files), request, data),
    [readWith],
  );
  useLayoutEffect(() => {
    if (!reading.value) return;
    const { files, warnings, positions, book } = reading.value;
    // Weights that were typed for want of a file give way to the first one.
    const yields = positions && chosen.positions && !data?.positions && !isOpened;
    if (upload)
      replace('loading', {
        data: reading.value,
        ...(yields && { chosen: { ...chosen, positions: undefined } }),
      });
    else setState({ ...state, data: { ...reading.value, typedVolatilities: data?.typedVolatilities } });
    setWaiting({});
    // A book that could not be valued lacks a rate.
    const isUnsettled = book ? book.omitted.length > 0 && chosen.ifUnpriced !== 'omit' : !!positions;
    const isInDoubt = isUnsettled || doubtsAmong(warnings).length > 0;
    // Nearly all doubts are about the holdings.
    const holdings = files.findLastIndex(({ kind }) => kind === 'portfolio');
    if (upload && (previewed !== undefined || isInDoubt)) preview(Math.max(0, holdings));
  }, [reading.value]);
  useLayoutEffect(() => {
    if (reading.refusal?.problem.code === 'unreadable-table') preview(previewed ?? 0);
  }, [reading.refusal]);

  return {
    ...state,
    study,
    isRead,
    previewed,
    preview,
    upload,
    loading: saved ? opening : reading,
    load(files): void {
      const tables = files === 'example' ? files : files.filter((file) => !isStudyFile(file));
      const last = files === 'example' ? undefined : files.findLast(isStudyFile);
      if (files.length === 0) return;
      setWaiting({ saved: last, upload: tables.length > 0 ? tables : undefined });
      preview(undefined);
    },
    dismiss(): void {
      setWaiting({});
      preview(undefined);
    },
    edit: (settings) => setState((old) => ({ ...old, chosen: { ...old.chosen, ...settings } })),
    editData: (edited) => setState((old) => ({ ...old, data: edited })),
    takeCure(cure): void {
      const listed = data ? { ...study, scenarios: fitted(study, data).scenarios } : study;
      // A cure of the frequency recounts only the lengths that its own call had.
      const { frequency } = curedFields(listed, cure);
      const recounted = data && frequency ? atFrequency(listed, frequency, data) : undefined;
      const cured = curedFields(recounted ?? listed, cure);
      replace(`“${cure.label}”`, { chosen: { ...(recounted ?? chosen), ...cured } });
    },
    replace,
    lastChange: past.at(-1)?.title,
    undo(): void {
      setState({ ...state, ...past.at(-1)?.before });
      setPast(past.slice(0, -1));
      setWaiting({});
    },
  };
}
