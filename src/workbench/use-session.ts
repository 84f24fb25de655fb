/** What the user has loaded and chosen, and the way back. */
import { createContext } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import holdingsUrl from '../../examples/holdings.csv?url&no-inline';
import pricesUrl from '../../examples/prices.csv?url&no-inline';
import type { Cure } from './advice.ts';
import type { Api, FileOptions } from './api.ts';
import { filesOf, loadData, type Data } from './data.ts';
import { isStudyFile, readStudy, type Study } from './study.ts';
import { useTask, type Task } from './use-task.ts';

const MOST_UNDONE = 20;

interface State {
  readonly data?: Data;
  /** Over the suggestions, so that what was never chosen follows the data. */
  readonly chosen: Study;
}

interface Upload {
  readonly files: readonly File[] | 'example';
  readonly options: FileOptions;
}

export interface Session extends State {
  /** Until it has been read. */
  readonly upload?: Upload;
  readonly loading: Task<unknown>;
  readonly load: (files: Upload['files']) => void;
  /** Reads the files that were refused, or else the loaded ones, with other options. */
  readonly reread: (options: FileOptions) => void;
  readonly dismiss: () => void;
  readonly edit: (settings: Study) => void;
  readonly editData: (data: Data) => void;
  /** A change that can be undone. */
  readonly replace: (title: string, part: Partial<State>) => void;
  readonly lastChange?: string;
  readonly undo: () => void;
}

export const TakeCure = createContext((_cure: Cure): void => undefined);

async function exampleFiles(): Promise<File[]> {
  const urls = Object.entries({ 'prices.csv': pricesUrl, 'holdings.csv': holdingsUrl });
  return Promise.all(urls.map(async ([name, url]) => new File([await (await fetch(url)).blob()], name)));
}

async function read(api: Api, upload: Upload, old?: Data): Promise<Partial<State>> {
  const given = upload.files === 'example' ? await exampleFiles() : upload.files;
  // Copies, because a browser will not read a file again once it has changed on disk.
  const files = await Promise.all(given.map(async (file) => new File([await file.arrayBuffer()], file.name)));
  const [study, tables] = [files.findLast(isStudyFile), files.filter((file) => !isStudyFile(file))];
  return {
    ...(study && { chosen: await readStudy(api, study) }),
    ...(tables.length > 0 && { data: await loadData(api, tables, upload.options, old) }),
  };
}

export function useSession(): Session {
  const [state, setState] = useState<State>({ chosen: {} });
  const [past, setPast] = useState<{ title: string; before: Partial<State> }[]>([]);
  const [upload, setUpload] = useState<Upload>();

  const replace: Session['replace'] = (title, part) => {
    const before = {
      ...('data' in part && { data: state.data }),
      ...(part.chosen && { chosen: state.chosen }),
    };
    setPast([...past, { title, before }].slice(-MOST_UNDONE));
    setState({ ...state, ...part });
  };
  const loading = useTask(upload, (api, wanted) => read(api, wanted, state.data));
  useEffect(() => {
    if (!loading.value) return;
    replace('loading', loading.value);
    setUpload(undefined);
  }, [loading.value]);

  return {
    ...state,
    upload,
    loading,
    load: (files) => files.length > 0 && setUpload({ files, options: {} }),
    reread(options): void {
      const last = upload ?? { files: filesOf(state.data), options: state.data?.options };
      setUpload({ files: last.files, options: { ...last.options, ...options } });
    },
    dismiss: () => setUpload(undefined),
    edit: (settings) => setState((old) => ({ ...old, chosen: { ...old.chosen, ...settings } })),
    editData: (data) => setState((old) => ({ ...old, data })),
    replace,
    lastChange: past.at(-1)?.title,
    undo(): void {
      setState({ ...state, ...past.at(-1)?.before });
      setPast(past.slice(0, -1));
      setUpload(undefined);
    },
  };
}
