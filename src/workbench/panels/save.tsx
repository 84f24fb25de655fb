/** The two things to take away: the study, and its report. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Data } from '../data.ts';
import { Progress } from '../parts/card.tsx';
import { CopyCurl, save, useDownload } from '../parts/exports.tsx';
import { TextField } from '../parts/fields.tsx';
import { Faults } from '../parts/notices.tsx';
import { standIns, studyCall, type WholeStudy } from '../study.ts';

const STUDY_FILE = 'study.json';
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
  // A refusal of the report is shown only while the study stands as it was refused.
  const [asked, setAsked] = useState('');
  const text = `${JSON.stringify(study, undefined, 2)}\n`;
  const askForReport = (): void => {
    setAsked(text);
    startReport();
  };
  const [isSaved, setSaved] = useState(false);
  const saveStudy = (): void => {
    save(new Blob([text], { type: 'application/json' }), STUDY_FILE);
    setSaved(true);
  };
  const isInFiles = !data.isEdited && Object.keys(standIns(data)).length === 0;
  return (
    <>
      <div class="row save">
        <Progress tasks={[report]} />
        <TextField
          isBare
          label="Title of the report"
          placeholder="Title of the report"
          maxLength={LONGEST_TITLE}
          value={study.title}
          onChange={onTitle}
        />
        <button onClick={saveStudy}>Save study</button>
        <button class="primary" onClick={askForReport}>
          Download report
        </button>
      </div>
      {asked === text && <Faults tasks={[report]} />}
      {isSaved && (
        <div class="row saved" role="status">
          <p class="grow">
            <b>{STUDY_FILE}</b> has the settings and scenarios, without the data. Drop it here with next
            month's files.
            {!isInFiles &&
              ' Weights and volatilities that were typed or assumed are not in it: put them in a file of holdings.'}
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
