import { FlaskConical, FolderOpen, Play, Plus, Square, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Study } from '../../model/study-schema.ts';
import { studyName } from '../../study/saved-studies.ts';
import { runCommand } from '../stores/commands.ts';
import { useIsProgram, useModel } from '../stores/document-store.ts';
import { selectStudy, startStudy, stopStudy, useStudyStore } from '../stores/study-store.ts';
import { showDockTab } from '../stores/workspace-store.ts';
import { Button, EmptyState, FieldGroup, IconButton, Menu, Select, type MenuItem } from '../ui/index.ts';
import { addStudy, removeStudy, STUDY_KINDS } from './edit-study.ts';
import { StudyForm } from './StudyForm.tsx';
import { StudyResults } from './StudyResults.tsx';
import './studies.css';

function showStudy({ id }: Study): void {
  selectStudy(id);
  showDockTab('studies');
}

export function StudiesPanel(): ReactElement {
  const studies = useModel((model) => model.studies);
  const isProgram = useIsProgram();
  const selected = useStudyStore((state) => state.selected);
  const study = studies.find(({ id }) => id === selected) ?? studies[0];
  const running = useStudyStore((state) => study !== undefined && state.running === study.id);
  const kinds = (Object.keys(STUDY_KINDS) as Study['kind'][]).filter((kind) => !(isProgram && kind === 'mission'));

  if (!study) {
    const buttons = kinds.map((kind) => (
      <Button key={kind} onClick={() => addStudy(kind)}>
        {STUDY_KINDS[kind]}
      </Button>
    ));
    return (
      <EmptyState icon={FlaskConical} title="No studies yet" actions={buttons}>
        A study solves the model many times: over a range of values, until a measure meets a target, for uncertain
        parameters, or to find what matters most and which design is best. It is saved with the model.
      </EmptyState>
    );
  }

  const additions: MenuItem[] = [
    ...kinds.map((kind) => ({ label: STUDY_KINDS[kind], onSelect: () => addStudy(kind) })),
    'separator',
    { label: 'Open merged results…', icon: FolderOpen, onSelect: () => runCommand('results.open') },
  ];
  const options = studies.map((entry) => ({ value: entry.id, label: studyName(entry) }));
  return (
    <div className="panel-container">
      <div className="studies-panel" data-help="studies">
        <div className="study-side">
          <div className="toolbar study-toolbar">
            <Select aria-label="Study" value={study.id} options={options} onChange={selectStudy} />
            <Menu trigger={<IconButton icon={Plus} label="New study" />} items={additions} />
            <IconButton icon={Trash2} label="Delete the study" onClick={() => removeStudy(study)} />
            <Button
              variant={running ? 'danger' : 'default'}
              icon={running ? Square : Play}
              aria-label={running ? 'Stop study' : 'Start study'}
              onClick={() => (running ? stopStudy() : startStudy(study))}
            >
              {running ? 'Stop' : 'Start'}
            </Button>
          </div>
          <FieldGroup name={`Study "${studyName(study)}"`} owner={study.id} show={() => showStudy(study)}>
            <StudyForm key={study.id} study={study} />
          </FieldGroup>
        </div>
        <StudyResults key={study.id} study={study} />
      </div>
    </div>
  );
}
