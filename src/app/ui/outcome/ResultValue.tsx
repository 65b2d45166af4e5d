import { lazy, Suspense, useRef, useState, type ReactElement } from 'react';
import type { Result } from '../../../model/report.ts';
import { formatSpread, formatValue } from '../../../report/digits.ts';
import { Fitted } from '../Fitted.tsx';

const ResultDetails = lazy(async () => ({ default: (await import('./ResultDetails.tsx')).ResultDetails }));

/** A result at the digits that are worth reading, and its interval. A click gives all its digits and its evidence. */
export function ResultValue({ result }: { result: Result }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null!);
  const [text, spread] = [formatValue(result), formatSpread(result)];
  return (
    <>
      <button
        ref={button}
        type="button"
        className="result-value"
        name={result.label}
        value={result.value}
        data-status={result.status}
        aria-label={`${result.label}: ${text}`}
        aria-haspopup="dialog"
        onClick={() => setOpen(!isOpen)}
      >
        <Fitted text={text} />
      </button>
      {spread && (
        <span className="result-spread">
          {' '}
          <Fitted text={spread} />
        </span>
      )}
      {isOpen && (
        <Suspense>
          <ResultDetails result={result} opener={button} onClose={() => setOpen(false)} />
        </Suspense>
      )}
    </>
  );
}
