import { applicabilityOf, generalClocks, mayCostTooMuch } from '../engine/markov/applicability.ts';
import { hasServerClocks } from '../engine/net/clock-rules.ts';
import { definePlace, defineTransition } from '../engine/net/definition.ts';
import { constant } from '../engine/net/term.ts';
import { obstacleToAges } from '../engine/supplementary/applicability.ts';
import { distinctionsOf, type FunctionReads } from '../model/distinctions.ts';
import type { Submodel } from '../model/schema.ts';

export interface MethodOffer {
  label: string;
  applies: boolean;
  /** A sentence: why it does not apply, or what it can do if it does. */
  reason: string;
}

export interface Methods {
  methods: MethodOffer[];
  /** Why the measures that the model asks for have no numeric solution. Absent when they have one. */
  needsSimulation?: string;
  /** Whether a numeric method may prove too costly, so that the automatic engine simulates after all. */
  maySimulate: boolean;
}

/** Which methods suit a drawn model. It looks only at distributions and policies, so it works on a model that has errors. */
export function methodsFor(model: Submodel, hasTimes = model.analysis.time.trim() !== ''): Methods {
  const definition = {
    parameters: [],
    places: model.places.map(({ name, fluid }) => definePlace(name, { fluid })),
    transitions: model.transitions.map(({ name, law, servers, policy, affected }) =>
      defineTransition(name, {
        distribution: law,
        servers: constant(servers.trim() === '1' ? 1 : Infinity),
        policy,
        affected: affected.map((effect) => ({
          by: model.transitions.findIndex(({ id }) => id === effect.by),
          policy: effect.policy,
        })),
      }),
    ),
    resampleWhen: [],
  };
  const { methods, obstacle: toChains } = applicabilityOf(definition);
  const clocks = generalClocks(definition);
  const isSeveral = clocks.length > 1 || clocks.some((t) => hasServerClocks(definition, t));
  const obstacle = obstacleToAges(definition);
  const ages = {
    label: 'Supplementary variables',
    applies: isSeveral && !obstacle,
    reason:
      obstacle ??
      (isSeveral
        ? 'If general clocks run together, it approximates every measure to about four digits, unless that costs too much.'
        : 'No two general clocks run together.'),
  };
  const simulation = {
    label: 'Simulation',
    applies: true,
    reason: 'It suits every net, and gives confidence intervals.',
  };
  return {
    methods: [...methods, ages, simulation],
    needsSimulation: obstacle && toChains,
    maySimulate: mayCostTooMuch(definition, hasTimes),
  };
}

/** For each subnet, whether a numeric method lumps its copies. It too works on a model that has errors. */
export function lumpingOffers(model: Submodel, functions?: FunctionReads): MethodOffer[] {
  const distinctions = distinctionsOf(model, functions);
  return model.subnets.map(({ name }) => ({
    label: `Lumping of "${name}"`,
    applies: !distinctions.has(name),
    reason: distinctions.has(name)
      ? `An expression tells its copies apart. ${distinctions.get(name)}`
      : 'Nothing tells its copies apart, so one state of a Markov chain stands for every order of them.',
  }));
}
