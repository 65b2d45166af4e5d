import { defineModelNet } from '../../cspl/model-net.ts';
import { applicabilityOf, isGeneral } from '../../engine/markov/applicability.ts';
import { ModelError } from '../../lang/model-error.ts';
import type { Model } from '../../model/schema.ts';
import type { WriteOptions } from '../conversion.ts';
import { Notes } from '../foreign/notes.ts';
import { checkWrittenSums, UNFOLDED, UNFOLDED_COLOURS } from '../unfolded.ts';
import { chainOf, type ChainModel } from './chain.ts';
import { commandsOf, type CommandModel } from './commands.ts';
import { Inexpressible } from './expression.ts';

export interface Translation {
  checked: CommandModel | ChainModel;
  /** Of a chain that stands in for commands: what their language has none of. */
  lacking?: string;
  notes: Notes;
}

/** A Markov model for a probabilistic model checker: as commands if they are wanted and can hold it, or as its chain. */
export function translate(model: Model, { set = {} }: WriteOptions, form: 'commands' | 'chain'): Translation {
  const found = Object.entries(set).filter(([name]) => model.parameters.some((one) => one.name === name && one.source));
  const missing = model.parameters.find(({ name, source }) => source && !Object.hasOwn(set, name));
  if (missing)
    throw new ModelError(`The parameter "${missing.name}" comes from a measure, so the model must be run first.`);
  if (model.places.length === 0) throw new ModelError('The net has no places yet, so there is nothing to export.');
  const net = defineModelNet(model, Object.fromEntries(found));
  if (net.definition.places.length === 0) throw new ModelError('With these counts the net has no places to export.');
  if (form === 'commands') checkWrittenSums(net.definition);
  const general = net.definition.transitions.find((_, t) => isGeneral(net.definition, t));
  const obstacle =
    applicabilityOf(net.definition).obstacle ?? (general && applicabilityOf(net.definition).methods[0].reason);
  if (obstacle) throw new ModelError(`This format holds only Markov chains. ${obstacle}`);

  let lacking: string | undefined;
  if (form === 'commands')
    try {
      const notes = notesOn(model);
      return { checked: commandsOf(model, net, notes), notes };
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
      lacking = error.message;
    }
  const notes = notesOn(model);
  return { checked: chainOf(model, net, notes), lacking, notes };
}

function notesOn({ colourClasses, subnets, parameters, assertion, analysis, studies, plots }: Model): Notes {
  const notes = new Notes();
  if (subnets.length > 0) notes.add(UNFOLDED);
  if (colourClasses.length > 0) notes.add(UNFOLDED_COLOURS);
  for (const { name, source } of parameters)
    if (source) notes.add('These come from measures, and have the values that a run found', name);
  const parts = {
    'the assertion': assertion.trim(),
    sensitivities: analysis.sensitivity,
    'the settings of the simulation': analysis.engine === 'simulation',
    studies: studies.length,
    plots: plots.length,
  };
  for (const [part, present] of Object.entries(parts)) if (present) notes.add('Left out', part);
  return notes;
}
