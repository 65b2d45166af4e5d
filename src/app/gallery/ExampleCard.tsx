import { Code } from 'lucide-react';
import type { ReactElement } from 'react';
import { useCodeStore } from '../stores/code-store.ts';
import { openModel } from '../stores/document-store.ts';
import { runModel } from '../stores/run-actions.ts';
import { showView } from '../stores/workspace-store.ts';
import { Badge, Button } from '../ui/index.ts';
import type { Example } from './examples.ts';

export function ExampleCard({
  example: { model, summary, picture, field, techniques },
}: {
  example: Example;
}): ReactElement {
  // Some examples are simulated, or too large to be solved unasked, but none takes more than a few seconds.
  const open = (): void => {
    openModel(model, { trusted: true });
    void runModel();
  };
  const openAsCspl = (): void => {
    openModel(model, { trusted: true });
    useCodeStore.setState({ tab: 'cspl' });
    showView('code');
  };
  return (
    <li className="example-card">
      {/* The markup is our SVG writer's, which escapes all text. Inline, it takes the theme's colours. */}
      <div className="example-picture" aria-hidden dangerouslySetInnerHTML={{ __html: picture }} />
      <h3 className="example-title">
        <button type="button" onClick={open}>
          {model.title}
        </button>
      </h3>
      <p className="example-summary muted">{summary}</p>
      <div className="example-footer">
        <div className="example-tags">
          <Badge tone="accent">{field}</Badge>
          {techniques.map((technique) => (
            <Badge key={technique}>{technique}</Badge>
          ))}
        </div>
        <Button variant="ghost" icon={Code} aria-label={`CSPL of ${model.title}`} onClick={openAsCspl}>
          CSPL
        </Button>
      </div>
    </li>
  );
}
