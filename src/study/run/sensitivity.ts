import type { NetDefinition } from '../../engine/net/definition.ts';
import { differentiate } from '../../engine/net/differentiate.ts';
import type { ModelNet } from '../../engine/net/from-model.ts';
import { rateTerm, structuralTerms } from '../../engine/net/transition-terms.ts';
import { constantOf } from '../../engine/net/fold.ts';
import { parametersRead } from '../../engine/net/reads.ts';
import { subterms, type Term } from '../../engine/net/term.ts';
import { COMPARISONS } from '../../lang/expression/maths.ts';
import { argumentNames } from '../../model/distributions.ts';
import { MEASURE_KINDS } from '../../model/measure-kinds.ts';
import type { LoweredMeasure } from '../../model/measure-notation.ts';
import type { RunRequest } from './request.ts';

const NO_PARAMETER = -1;
const ROUNDINGS = ['floor', 'ceil', 'trunc', 'round'];
const EXTREMES = ['min', 'max', 'fmin', 'fmax'];

export interface Differentiable {
  parameters: number[];
  /** As in `Problem`. */
  timeGrowth: number[];
  /** Why the others are left out. */
  notes: string[];
}

/** The parameters by which every measure has an exact derivative. */
export function differentiableParameters(
  { model, times }: RunRequest,
  measures: LoweredMeasure[],
  net: ModelNet,
): Differentiable {
  const { definition } = net;
  const counts = [...net.initialTerms(), ...definition.transitions.map(({ servers }) => servers)];
  const queries = measures.flatMap((measure) => (measure.kind === 'derived' ? [] : measure));
  const rewards = queries.map(({ reward }) => net.term(reward));
  const conditions = queries.flatMap(({ kind, reward, until, level }) => {
    const { takes } = MEASURE_KINDS[kind];
    const texts = [until, ...(takes === 'level' ? [reward, level] : [])];
    return texts.filter((text) => text.trim() !== '').map((text) => net.term(text));
  });
  const rates = definition.transitions.flatMap((transition, t) => [rateTerm(definition, t), ...transition.arguments]);
  const phases = definition.transitions.flatMap(({ distribution, arguments: terms }) =>
    terms.filter((_, at) => ['phases', 'stages'].includes(argumentNames(distribution)[at])),
  );
  const others = [model.analysis.start.weight, times ? '' : model.analysis.time].filter((text) => text.trim() !== '');
  const formulas = definition.parameters.flatMap(({ formula }) => formula ?? []);
  const smooth = [...rates, ...rewards, ...others.map((text) => net.term(text)), ...formulas];
  const passed = new Set<Term>();
  const steps = [...conditions, ...phases, ...smooth.flatMap((term) => stepsIn(term, definition, passed))];
  const structural = parametersRead(definition, [...structuralTerms(definition), ...counts, ...steps]);
  const ofCopies = (definition.unfolding?.parameters ?? []).map((index): Term => ({ kind: 'parameter', index }));
  const shaping = parametersRead(definition, ofCopies);
  const opaque = parametersRead(definition, nativeCalls([...rates, ...rewards]));
  // This follows every formula, so a chain of parameters that is too long for the call stack fails before any work.
  for (const term of [...rates, ...rewards]) differentiate(definition, term, NO_PARAMETER);

  const indices = [...definition.parameters.keys()];
  const time = net.term(times ? '1' : model.analysis.time.trim() || '1');
  const valueOf = (term: Term): number => constantOf(term, definition.parameters) ?? NaN;
  const slopes = indices.map((index) => valueOf(differentiate(definition, time, index)));
  const timeGrowth = slopes.map((slope) => (slope === 0 ? 0 : slope / valueOf(time)));
  const atZero = indices.filter((index) => !Number.isFinite(timeGrowth[index]));
  const bounds = queries.flatMap(({ after, by }) => [after, by].flatMap((text) => (text ? net.term(text) : [])));
  // The growth of the analysis' time scales the whole process, and would move the times of an until too.
  const inBounds = parametersRead(definition, bounds);
  const bounding = indices.filter((index) => inBounds.has(index) || (bounds.length > 0 && timeGrowth[index]));
  const explain = (left: number[], why: string): string[] =>
    left.length === 0
      ? []
      : [`There are no derivatives by ${left.map((index) => definition.parameters[index].name).join(', ')}: ${why}`];
  return {
    parameters: indices.filter(
      (index) => !structural.has(index) && !opaque.has(index) && !atZero.includes(index) && !bounding.includes(index),
    ),
    timeGrowth,
    notes: [
      ...explain(bounding, 'they set a time, and an until has times of its own. A sweep shows their effect.'),
      ...explain(atZero, 'the time of the analysis follows them, and is 0 or has no derivative.'),
      ...explain(
        indices.filter((index) => shaping.has(index)),
        `${model.colourClasses.length > 0 ? 'they decide which colours, bindings or copies there are' : 'the counts of subnets and the indices of arcs are whole numbers'}. A sweep shows their effect.`,
      ),
      ...explain(
        indices.filter((index) => structural.has(index) && !shaping.has(index)),
        'tokens, arcs, guards, servers, phases and conditions change in steps. A sweep shows their effect.',
      ),
      ...explain(
        indices.filter((index) => opaque.has(index) && !structural.has(index)),
        'C functions cannot be differentiated. Write the formula in the field.',
      ),
    ],
  };
}

/**
 * The parts of a term whose derivatives would mislead: a step that follows the marking, such as `#up >= k`, which is
 * flat between the points at which all the change comes, and a step or a kink on which the parameters now stand.
 */
function stepsIn(term: Term, definition: NetDefinition, passed: Set<Term>): Term[] {
  if (isRepeatedSum(term, passed)) return [];
  const operands = subterms(term);
  const within = operands.flatMap((operand) => stepsIn(operand, definition, passed));
  const name = term.kind === 'math' ? term.name : term.kind === 'binary' ? term.operator : '';
  const isStep = name in COMPARISONS || ROUNDINGS.includes(name);
  if (!isStep && !EXTREMES.includes(name)) return within;
  const values = operands.map((operand) => constantOf(operand, definition.parameters));
  if (!values.includes(undefined)) {
    const isOnIt = ROUNDINGS.includes(name)
      ? Number.isInteger(values[0]! + (name === 'round' ? 0.5 : 0))
      : isStep
        ? values[0] === values[1]
        : isKink(term, definition);
    return isOnIt ? [term] : within;
  }
  if (isStep) return [term];
  // Tokens are whole, so `min(#p, c)` has a kink at each whole c.
  const meetsTokens = operands.some(({ kind }) => kind === 'tokens' || kind === 'sum');
  return [...within, ...operands.filter((_, at) => meetsTokens && Number.isInteger(values[at]))];
}

/** Whether the arguments that tie for a constant minimum or maximum would part if some parameter changed. */
function isKink(extreme: Term, definition: NetDefinition): boolean {
  const valueOf = (term: Term): number | undefined => constantOf(term, definition.parameters);
  const value = valueOf(extreme);
  const tied = subterms(extreme).filter((operand) => valueOf(operand) === value);
  const slopesBy = (parameter: number): unknown[] =>
    tied.map((operand) => valueOf(differentiate(definition, operand, parameter)));
  return [...parametersRead(definition, tied)].some((parameter) => new Set(slopesBy(parameter)).size > 1);
}

function nativeCalls(terms: Term[], passed = new Set<Term>()): Term[] {
  return terms.flatMap((term) =>
    term.kind === 'native' ? [term] : isRepeatedSum(term, passed) ? [] : nativeCalls(subterms(term), passed),
  );
}

/** Every copy of a subnet may read the same sum, which need be searched only once. */
const isRepeatedSum = (term: Term, passed: Set<Term>): boolean =>
  term.kind === 'sum' && passed.size === passed.add(term).size;
