import { Copy } from 'lucide-react';
import { Popover } from 'radix-ui';
import type { ReactElement, RefObject } from 'react';
import { formatNumber } from '../../../formats/figure/number.ts';
import { verdictOf, type Result } from '../../../model/report.ts';
import { formatInterval } from '../../../report/digits.ts';
import { STATUS_WORDS } from '../../../report/evidence.ts';
import { Button } from '../index.ts';
import { copyText } from './copy-text.ts';

interface ResultDetailsProps {
  result: Result;
  opener: RefObject<HTMLElement>;
  onClose: () => void;
}

/** All the digits of a result, and its own evidence. */
export function ResultDetails({ result, opener, onClose }: ResultDetailsProps): ReactElement {
  return (
    <Popover.Root open onOpenChange={onClose}>
      <Popover.Anchor virtualRef={opener} />
      <Popover.Portal>
        <Popover.Content
          className="popover result-details nokey"
          aria-label={result.label}
          sideOffset={4}
          collisionPadding={8}
          onInteractOutside={(event) => opener.current.contains(event.target as Node) && event.preventDefault()}
          onEscapeKeyDown={() => opener.current.focus()}
        >
          <Details result={result} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

function Details({ result }: { result: Result }): ReactElement {
  const { label, value, unit, method, error, absoluteError, iterations, note } = result;
  const facts = {
    Status: STATUS_WORDS[verdictOf(result)],
    Interval: formatInterval(result),
    'Relative error': error !== undefined && formatNumber(error, 2),
    'Absolute error': absoluteError !== undefined && formatNumber(absoluteError, 2),
    Method: method,
    Iterations: iterations?.toLocaleString('en'),
  };
  return (
    <>
      <p className="muted">{label}</p>
      <div className="row">
        <strong className="grow tabular">
          {Number.isFinite(value) ? value : formatNumber(value)} {unit}
        </strong>
        <Button icon={Copy} onClick={() => copyText(String(value), 'The value')}>
          Copy
        </Button>
      </div>
      <dl>
        {Object.entries(facts).flatMap(([name, fact]) =>
          fact ? [<dt key={name}>{name}</dt>, <dd key={`${name}.`}>{fact}</dd>] : [],
        )}
      </dl>
      {note && <p className="muted">{note}</p>}
    </>
  );
}
