import { ModelError } from '../../lang/model-error.ts';
import type { Point } from '../../model/drawing-schema.ts';
import type { Transition } from '../../model/schema.ts';
import type { Reading } from '../conversion.ts';
import type { ImportBuilder } from '../foreign/net-builder.ts';
import { child, children, pointOf, someTag, type Tag } from '../xml/read.ts';
import { label, type Dialect } from './dialect.ts';
import { isStochasticLabel, StochasticLabels } from './stochastic.ts';

export const NO_RATES = 'The file gives no rates, so every transition has rate 1';

// prettier-ignore
const HARMLESS = [
  'toolspecific[tool=ProM]', 'toolspecific[tool=nupn]', 'toolspecific[tool=org.pnml.tool]',
  'property[key=invisible]', 'property[key=trainingData]', '@invisible', 'documentation', 'description',
  // WoPeD's window, and its workflow attributes where they say nothing. It writes out an operator's transitions itself.
  'toolspecific@tool=WoPeD', 'bounds', 'scale', 'treeWidth', 'treeWidthRight', 'treeHeightOverview', 'treePanelVisible',
  'overviewPanelVisible', 'verticalLayout', 'orientation', 'operator', 'subprocess', 'resources', 'transitionResource',
  'simulations', 'partnerLinks', 'toolspecific/variables', 'trigger[type=200]', 'time[#text=0]', 'timeUnit',
  'probability[#text=1.0]', 'displayProbabilityOn', 'displayProbabilityPosition',
];

export function standardDialect(root: Tag, net: Tag, builder: ImportBuilder, reading?: Reading): Dialect {
  const labels = someTag(net, isStochasticLabel) ? new StochasticLabels(root, net, builder, reading) : undefined;
  builder.model.display.rates = !!labels;
  const timing = (tag: Tag, transition: Transition): void => {
    if (!labels) builder.notes.warn(NO_RATES);
    else if (!labels.read(tag, transition))
      builder.notes.warn('Given rate 1, as the file has none for them', transition.name);
  };
  return {
    harmless: HARMLESS,
    reading: labels?.reading,
    centre: (node) => pointOf(child(node, 'graphics', 'position')),
    path: (arc) => ({ points: bendsOf(arc), smooth: false }),
    count: wholeCount,
    inscription: (arc) => arc.attributes.weight?.trim() || label(arc, 'inscription'),
    timing,
    finish: () => labels?.finish(),
  };
}

export function bendsOf(arc: Tag): Point[] {
  return children(child(arc, 'graphics'), 'position').flatMap((position) => pointOf(position) ?? []);
}

export function wholeCount(text: string, subject: string): string {
  const digits = /^(?:Default\s*,\s*)?\+?(\d+)(?:\.0*)?$/.exec(text)?.[1];
  if (digits === undefined)
    throw new ModelError(`${subject} is "${text.slice(0, 60)}", which is not a whole number of tokens.`);
  return digits.replace(/^0+(?=\d)/, '');
}
