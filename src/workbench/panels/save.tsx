/** The things to take away: the study, its report and its workbook. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Data } from '../data.ts';
import { Progress } from '../parts/card.tsx';
import { CopyCurl, save, useDownload } from '../parts/exports.tsx';
import { TextField } from '../parts/fields.tsx';
import { Faults } from '../parts/notices.tsx';
import { MOST_ASSETS_WITH_MATRICES, standIns, studyCall, type WholeStudy } from '../study.ts';

const STUDY_FILE = 'study.json';
const WORKBOOK = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const LONGEST_TITLE = 200;

interface SaveProps {
  readonly data: Data;
  readonly study: WholeStudy;
  readonly onTitle: (title?: string) => void;
}

export function SaveBar({ data, study, onTitle }: SaveProps): JSX.Element {
  const [report, startReport] = useDownload('report.html', (api) =>
    api.download(studyCall(data, study), 'text/html'),
  );
  const includeMatrices = data.names.length <= MOST_ASSETS_WITH_MATRICES;
  const [workbook, startWorkbook] = useDownload('report.xlsx', (api) =>
    api.download(studyCall(data, { ...study, includeMatrices }), WORKBOOK),
  );
  // A refusal of either is shown only while the study stands as it was refused.
  const [asked, setAsked] = useState('');
  const text = `${JSON.stringify(study, undefined, 2)}\n`;
  const askFor = (start: () => void): void => {
    setAsked(text);
    start();
  };
  const [isSaved, setSaved] = useState(false);
  const saveStudy = (): void => {
    save(new Blob([text], { type: 'application/json' }), STUDY_FILE);
    setSaved(true);
  };
  const isInFiles = !data.typedVolatilities && Object.keys(standIns(data, study)).length === 0;
  return (
    <>
      <div class="row save">
        <Progress tasks={[report, workbook]} />
        <TextField
          isBare
          label="Title of the report"
          placeholder="Title of the report"
          maxLength={LONGEST_TITLE}
          value={study.title}
          onChange={onTitle}
        />
        <button onClick={saveStudy}>Save study</button>
        <button onClick={() => askFor(startWorkbook)}>Download workbook</button>
        <button class="primary" onClick={() => askFor(startReport)}>
          Download report
        </button>
      </div>
      {asked === text && <Faults tasks={[report, workbook]} />}
      {isSaved && (
        <div class="row saved" role="status">
          <p class="grow">
            <b>{STUDY_FILE}</b> has the settings, the scenarios and how the files are read, without the data.
            Drop it here with next month's files.
            {!isInFiles &&
              ' Assumed weights, and volatilities that were typed or assumed, are not in it: put them in a file of holdings.'}
          </p>
          <CopyCurl
            call={{ path: '/stress/var', request: study, files: data.uploads }}
            savedAs={STUDY_FILE}
          />
          <button onClick={() => setSaved(false)}>Close</button>
        </div>
      )}
    </>
  );
}
