import { ModelError, type ErrorDetails } from '../../lang/model-error.ts';
import type { TimingKind } from '../../model/distributions.ts';
import { hasServerClocks, repeatsFiringTime } from '../net/clock-rules.ts';
import type { NetDefinition, TransitionDefinition } from '../net/definition.ts';

/** No numeric method can answer, but a simulation can. */
export class InapplicableError extends ModelError {
  /** Whether the solver can still give the measures that have no time. */
  sparesLongRun: boolean;

  constructor(message: string, details?: ErrorDetails, sparesLongRun = false) {
    super(message, { code: 'no-method', ...details });
    this.sparesLongRun = sparesLongRun;
  }
}

const PHASE_TYPES = [
  'erlang',
  'hypoexponential',
  'hyperexponential',
  'cox2',
  'defectiveExponential',
] as const satisfies TimingKind[];
export type PhaseType = (typeof PHASE_TYPES)[number];

export const isPhaseType = (kind: TimingKind): kind is PhaseType => PHASE_TYPES.some((type) => type === kind);

/** Whether the transition's clock has no finite set of phases. A repeated time (PRI) has none, whatever its distribution. */
export function isGeneral(definition: NetDefinition, t: number): boolean {
  const { distribution } = definition.transitions[t];
  if (distribution === 'immediate' || distribution === 'flow') return false;
  return (distribution !== 'exponential' && !isPhaseType(distribution)) || repeatsFiringTime(definition, t);
}

export const generalClocks = (definition: NetDefinition): number[] =>
  [...definition.transitions.keys()].filter((t) => isGeneral(definition, t));

/**
 * Whether the net's measures may prove too costly for a numeric method, so that a simulation takes over. The long run of
 * fixed delays that forget their age is solved at any cost, as a Markov chain is.
 */
export function mayCostTooMuch(definition: NetDefinition, hasTimes: boolean): boolean {
  return generalClocks(definition).some((t) => {
    const { distribution, policy } = definition.transitions[t];
    return hasTimes || distribution !== 'deterministic' || policy === 'prs';
  });
}

export interface MethodVerdict {
  method: 'markovChain' | 'phaseExpansion' | 'regenerative';
  /** For example "Markov chain". */
  label: string;
  applies: boolean;
  /** A sentence: why it does not apply, or what it can do if it does. */
  reason: string;
}

export interface Applicability {
  /** At most one applies. */
  methods: MethodVerdict[];
  /** Why none of them applies. Absent when one does. */
  obstacle?: string;
}

/**
 * What the net's structure allows. That general clocks never run together shows only in the
 * markings, so `analyse` may still throw `InapplicableError`.
 */
export function applicabilityOf(definition: NetDefinition): Applicability {
  const { places, transitions } = definition;
  const fluid = places.find((place) => place.fluid);
  const obstacle = fluid
    ? `The place "${fluid.name}" holds fluid.`
    : transitions.map((_, t) => obstacleIn(definition, t)).find(Boolean);
  const phased = transitions.find(({ distribution }) => isPhaseType(distribution));
  const general = generalClocks(definition).map((t) => transitions[t]);
  const notExponential = (transition?: TransitionDefinition): string | undefined =>
    transition && `The firing time of "${transition.name}" is ${inWords(transition.distribution)}.`;
  const repeated = general.find(({ distribution }) => distribution === 'exponential' || isPhaseType(distribution));
  const notPhased = repeated
    ? `"${repeated.name}" repeats the same firing time after an interruption (PRI).`
    : notExponential(general[0]);

  const verdict = (method: MethodVerdict['method'], label: string, offer: string, whyNot?: string): MethodVerdict => {
    const reason = obstacle ?? whyNot;
    return { method, label, applies: !reason, reason: reason ?? offer };
  };
  const methods = [
    verdict(
      'markovChain',
      'Markov chain',
      'Every timed transition is exponential.',
      notPhased ?? notExponential(phased),
    ),
    verdict(
      'phaseExpansion',
      'Phase expansion',
      'Every firing time is a series of exponential phases.',
      notPhased ?? (phased ? undefined : 'No transition has phases to expand.'),
    ),
    verdict(
      'regenerative',
      'Markov regenerative process',
      `It gives every measure, ${general.length > 1 ? 'provided that no two general clocks run together' : 'since the net has one general clock'}.`,
      general.length > 0 ? undefined : 'No transition has a general clock.',
    ),
  ];
  return { methods, obstacle };
}

function obstacleIn(definition: NetDefinition, t: number): string | undefined {
  const { name, distribution } = definition.transitions[t];
  if (distribution === 'immediate') return undefined;
  if (distribution === 'flow') return `"${name}" moves fluid.`;
  return hasServerClocks(definition, t) && isGeneral(definition, t)
    ? `"${name}" has several servers, each with a clock of its own.`
    : undefined;
}

function inWords(distribution: TimingKind): string {
  return distribution.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}
