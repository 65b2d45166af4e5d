import { formatNumber } from '../formats/figure/number.ts';
import { neverVaried, verdictOf, type Evidence, type Report, type Result, type Verdict } from '../model/report.ts';

/** From the least trustworthy to the most. */
export const STATUS_WORDS: Record<Verdict, string> = {
  notConverged: 'not converged',
  stopped: 'stopped early',
  unobserved: 'never observed',
  infinite: 'infinite',
  approximate: 'approximate',
  converged: 'converged',
};

export function confidenceInterval({ interval, isErrorBound }: Result): Result['interval'] {
  return isErrorBound ? undefined : interval;
}

/** What stands for several results in one row: their methods, the most iterations, and the worst error and status. */
export function jointEvidence(results: Result[]): Evidence {
  const most = (values: (number | undefined)[]): number | undefined =>
    values.reduce((a, b) => (a === undefined || b! > a ? b : a), undefined);
  const worst = Object.keys(STATUS_WORDS).find((word) => results.some((result) => verdictOf(result) === word));
  const doubtful = results.filter((result) => verdictOf(result) === worst);
  return {
    method: [...new Set(results.map(({ method }) => method))].join(', '),
    status: doubtful[0]?.status ?? 'converged',
    ...(worst === 'approximate' && { isApproximate: true }),
    iterations: most(results.map(({ iterations }) => iterations)),
    error: most(results.map(({ error }) => error)),
    note: doubtful.find(({ note }) => note)?.note,
  };
}

/** The standard measures are many, so they are left out where the user has others. */
export function ownOrAll(results: Result[]): Result[] {
  return results.some(({ standard }) => !standard) ? results.filter(({ standard }) => !standard) : results;
}

/** The evidence that most results have, which is stated once for them all. */
export interface SharedEvidence {
  methods: string[];
  verdict: Verdict;
  /** The largest error of those that are numeric. */
  error?: number;
  /** Any of the results has a confidence interval. */
  isSimulated: boolean;
}

/** These are about one value, so each result says them for itself. */
const OWN_VERDICTS: Verdict[] = ['unobserved', 'infinite'];

/** In a table whose `rows` hold several results each, any method that most rows use is shared too. */
export function sharedEvidence(results: Result[], rows: Result[][] = []): SharedEvidence {
  const groups = new Map<string, Result[]>();
  const usual = results.filter((result) => !OWN_VERDICTS.includes(verdictOf(result)));
  for (const result of usual.length > 0 ? usual : results) {
    const key = `${verdictOf(result)} ${result.method}`;
    if (!groups.get(key)?.push(result)) groups.set(key, [result]);
  }
  const largest = [...groups.values()].reduce((a, b) => (b.length > a.length ? b : a), []);
  const verdict = verdictOf(jointEvidence(largest));
  const isCommon = ({ method }: Result): boolean =>
    2 * rows.filter((row) => row.some((other) => other.method === method)).length > rows.length;
  const shared = [...groups.values()].filter(
    (group) => group === largest || (verdictOf(group[0]) === verdict && isCommon(group[0])),
  );
  return {
    methods: shared.map(([{ method }]) => method),
    verdict,
    error: jointEvidence(shared.flat().filter((result) => !confidenceInterval(result))).error,
    isSimulated: results.some(confidenceInterval),
  };
}

export const sharedByRows = (rows: Result[][]): SharedEvidence => sharedEvidence(rows.flat(), rows);

/** Whether the evidence that was `stated` covers that of another table too. */
export function isAsStated(stated: SharedEvidence, { methods, verdict }: SharedEvidence): boolean {
  return verdict === stated.verdict && methods.every((method) => stated.methods.includes(method));
}

/** A simulation's error is in its intervals. While it is `running`, its estimates are not yet "stopped early". */
export function describeEvidence(shared: SharedEvidence, confidence?: number, running = false): string {
  const { methods, verdict, error, isSimulated } = shared;
  const level = confidence ? `${formatNumber(100 * confidence, 6)}% ` : '';
  const bound = error !== undefined && `relative error ${error > 0 ? 'up to ' : ''}${formatNumber(error, 2)}`;
  return [
    `${methods.join(', ')}: ${verdictWords(verdict, running)}`,
    bound,
    isSimulated && `${level}confidence intervals`,
  ]
    .filter(Boolean)
    .join(', ');
}

function verdictWords(verdict: Verdict, running: boolean): string {
  return running && verdict === 'stopped' ? 'so far' : STATUS_WORDS[verdict];
}

/**
 * Where the results of a row differ from the shared evidence. One that did not converge always says so. An error that
 * is too small to show in the digits is `negligible`.
 */
export function exceptionsTo(
  shared: SharedEvidence,
  results: Result[],
  running = false,
  negligible = 1e-8,
): { text: string; verdict?: Verdict }[] {
  const verdicts = new Map<string, Verdict>();
  for (const result of results) {
    const verdict = verdictOf(result);
    if (verdict === shared.verdict && ![...OWN_VERDICTS, 'notConverged'].includes(verdict)) continue;
    // A row has converged only if all its results have.
    if (verdict === 'converged' && results.some((other) => verdictOf(other) !== verdict)) continue;
    verdicts.set(neverVaried(result) ? 'never varied' : verdictWords(verdict, running), verdict);
  }
  const others = results.filter(({ method }) => !shared.methods.includes(method));
  const { error = 0 } = jointEvidence(results.filter((result) => !confidenceInterval(result)));
  const isLessExact = error > Math.max(shared.error ?? 0, negligible);
  return [
    ...Array.from(verdicts, ([text, verdict]) => ({ text, verdict })),
    ...[...new Set(others.map(({ method }) => method))].map((text) => ({ text })),
    ...(isLessExact ? [{ text: `error ${formatNumber(error, 2)}` }] : []),
  ];
}

/** The same in plain text. */
export function remarkOn(results: Result[], shared: SharedEvidence, negligible?: number): string {
  return exceptionsTo(shared, results, false, negligible)
    .map(({ text, verdict }) => (verdict === 'notConverged' ? text.toUpperCase() : text))
    .join(', ');
}

/** The notes of results, in a line for each that names the first result to have it. */
export function noteLines(results: Result[]): string[] {
  const labels = new Map<string, string[]>();
  for (const { note, label } of results) if (note && !labels.get(note)?.push(label)) labels.set(note, [label]);
  return Array.from(
    labels,
    ([note, [first, ...rest]]) => `${first}${rest.length > 0 ? ` and ${rest.length} more` : ''}: ${note}`,
  );
}

/** The measures that have no result, in a line for each reason. */
export function omissionsOf({ omitted = [] }: Pick<Report, 'omitted'>): string[] {
  return [...new Set(omitted.map(({ reason }) => reason))].map((why) => {
    const labels = omitted.filter(({ reason }) => reason === why).map(({ label }) => label);
    return `${labels.join(', ')}: ${why}`;
  });
}
