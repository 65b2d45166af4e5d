import { Plus, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { brief } from '../../../debugger/text.ts';
import { Fitted } from '../../ui/Fitted.tsx';
import { Button, Checkbox, IconButton } from '../../ui/index.ts';
import { get, set, useDebugger, type Watch } from '../store.ts';
import { refresh } from '../step-actions.ts';
import { ConditionField } from './ConditionField.tsx';

function setWatches(watches: Watch[]): void {
  set({ watches });
  void refresh();
}

export function WatchPanel(): ReactElement {
  const watches = useDebugger((state) => state.watches);
  const [text, setText] = useState('');
  const add = (): void => {
    if (text.trim() === '') return;
    if (!watches.some((watch) => watch.text === text.trim()))
      setWatches([...watches, { text: text.trim(), pauses: false }]);
    setText('');
  };
  return (
    <div className="section">
      <div className="debugger-form-row">
        <ConditionField
          className="grow"
          aria-label="Expression to watch"
          value={text}
          onChange={setText}
          onEnter={add}
        />
        <Button icon={Plus} disabled={text.trim() === ''} onClick={add}>
          Watch
        </Button>
      </div>
      {watches.length === 0 ? (
        <p className="muted">A watched expression shows its value at every step, and can pause play when it holds.</p>
      ) : (
        <table className="table" aria-label="Watches">
          <tbody>
            {watches.map((watch) => (
              <WatchRow key={watch.text} watch={watch} />
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}

function WatchRow({ watch }: { watch: Watch }): ReactElement {
  const value = useDebugger(({ markingView }) => markingView?.watches.get(watch.text));
  const setPauses = (pauses: boolean): void =>
    set({ watches: get().watches.map((other) => (other === watch ? { ...watch, pauses } : other)) });
  return (
    <tr>
      <th scope="row" className="mono">
        {watch.text}
      </th>
      <td className={typeof value === 'number' ? 'number' : 'muted'}>
        {typeof value === 'number' ? <Fitted text={brief(value)} /> : value}
      </td>
      <td className="debugger-tight">
        <Checkbox label="Pause when true" checked={watch.pauses} onChange={setPauses} />
      </td>
      <td className="debugger-tight">
        <IconButton
          icon={X}
          label={`Stop watching ${watch.text}`}
          onClick={() => setWatches(get().watches.filter((other) => other !== watch))}
        />
      </td>
    </tr>
  );
}
