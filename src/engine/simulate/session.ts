import type { OnProgress, Progress } from '../../model/report.ts';
import { usesImportanceSampling } from '../../model/simulation-settings.ts';
import { formatCount } from '../reach/budget.ts';
import { Laboratory, type Unit } from './laboratory.ts';
import type { Estimate, SimulationOutcome, SimulationProblem } from './problem.ts';
import { Track, type Delivery, type Share } from './track.ts';

/** One simulation from its pilot runs to its outcome. Whoever drives it decides where the units run. */
export class Session {
  readonly laboratory: Laboratory;
  readonly tracks: Track[];

  constructor(problem: SimulationProblem, onProgress?: OnProgress, share: Share = { index: 0, count: 1 }) {
    const laboratory = (this.laboratory = new Laboratory(problem));
    this.tracks = laboratory.parts.map(
      (_, part) => new Track(laboratory, part, laboratory.tune(part, onProgress), share),
    );
  }

  get isFinished(): boolean {
    return this.tracks.every(({ isFinished }) => isFinished);
  }

  /** The work, in plain events, that is certain to be still ahead. */
  get workAhead(): number {
    return this.tracks.reduce((sum, { workAhead }) => sum + workAhead, 0);
  }

  /** A unit of the experiment that has had least, so that all the estimates grow together. */
  deal(): Unit | undefined {
    for (const track of this.tracks.toSorted((a, b) => a.dealt - b.dealt)) {
      const unit = track.deal();
      if (unit) return unit;
    }
    return undefined;
  }

  deliver({ part, index }: Unit, delivery: Delivery): void {
    this.tracks[part].deliver(index, delivery);
  }

  /** Runs the next unit on this thread. No other may be out. */
  runHere(): void {
    const unit = this.deal() as Unit;
    this.deliver(unit, this.laboratory.run(unit));
  }

  progress(): Progress {
    const { runs, relativeError } = this.laboratory.problem.options;
    const part = Math.max(
      0,
      this.tracks.findIndex(({ isFinished }) => !isFinished),
    );
    const { ledger } = this.tracks[part];
    const count = `${formatCount(ledger.total.runs)} ${this.laboratory.parts[part].experiment.noun}`;
    if (runs > 0) return { stage: 'Simulating', detail: count, fraction: ledger.total.runs / runs };
    const error = ledger.worstError();
    if (!(error > 0 && error < Infinity)) return { stage: 'Simulating', detail: count };
    const detail = `${count}, within ${Number((100 * error).toPrecision(2))}%`;
    return { stage: 'Simulating', detail, fraction: Math.min(1, (relativeError / error) ** 2) };
  }

  /** Before the end, the estimates of unfinished experiments have the status `stopped`. */
  outcome(): SimulationOutcome {
    const estimates: Estimate[] = [];
    this.tracks.forEach(({ ledger, isFinished }, part) => {
      const { members } = this.laboratory.parts[part];
      ledger.estimates(isFinished).forEach((estimate, column) => (estimates[members[column]] = estimate));
    });
    const notes = this.tracks.flatMap(({ tuning, ledger }) => [
      ...tuning.notes,
      ...ledger.warnings,
      ...ledger.doubts(),
    ]);
    return {
      estimates,
      events: this.tracks.reduce((sum, { ledger }) => sum + ledger.events, 0),
      notes: [...new Set([...notes, ...adviceOn(this.laboratory)])],
    };
  }
}

function adviceOn({ problem, parts }: Laboratory): string[] {
  const {
    definition,
    quantities,
    options: { method },
  } = problem;
  if (usesImportanceSampling(method) && !parts.some(({ experiment }) => experiment.biased))
    return [
      'Only long-run measures are asked for, so nothing is biased. Give a time, or choose regenerative importance sampling.',
    ];
  if (usesImportanceSampling(method) && !definition.transitions.some(({ sampling }) => sampling))
    return ['No transition has a sampling law, so importance sampling changes nothing.'];
  if ((method === 'restart' || method === 'splitting') && !quantities.some(({ kind }) => kind === 'reach'))
    return ['No measure asks for the chance of reaching a level, so no path is split.'];
  return [];
}
