// TAPAAL's timed-arc nets, as TapnXmlLoader.java in github.com/TAPAAL/tapaal-gui reads them and as SMCRunGenerator.cpp
// in github.com/TAPAAL/verifydtapn simulates them.
import type { Transition } from '../../model/schema.ts';
import type { ImportBuilder } from '../foreign/net-builder.ts';
import { DECISIVE_WEIGHT, leaveBlank, timed, typed, type Timing } from '../foreign/timing.ts';
import { label, type Dialect } from '../pnml/dialect.ts';
import { bendsOf, NO_RATES, wholeCount } from '../pnml/standard.ts';
import { accountFor, child, children, pointOf, someTag, type Tag } from '../xml/read.ts';

/** TAPAAL gives a node's corner, and this far from it is the centre. */
const CORNER = 15;

/** The attributes that hold each distribution's values, and what they mean. */
const DISTRIBUTIONS = new Map<string, [attributes: string[], meaning?: (...values: string[]) => Timing]>([
  ['constant', [['value'], (delay) => (Number(delay) === 0 ? timed('immediate') : timed('deterministic', delay))]],
  ['exponential', [['rate'], (rate) => timed('exponential', rate)]],
  ['uniform', [['a', 'b'], (low, high) => timed('uniform', low, high)]],
  ['triangular', [['a', 'b', 'c'], (low, high, mode) => timed('triangular', low, mode, high)]],
  ['normal', [['mean', 'stddev'], (mean, deviation) => typed('normal', { mean, sd: deviation })]],
  ['log normal', [['logMean', 'logStddev'], (mu, sigma) => typed('lognormal', { mu, sigma })]],
  ['gamma', [['shape', 'scale'], (shape, scale) => typed('gamma', { shape, scale })]],
  ['erlang', [['shape', 'scale'], (shape, scale) => timed('erlang', `1 / ${scale}`, shape)]],
  ['discrete uniform', [['a', 'b']]],
  // It counts from 0, and ours from 1.
  ['geometric', [['p']]],
  ['custom', [['distributionName']]],
]);

// prettier-ignore
const HARMLESS = [
  '@displayName', '@nameOffsetX', '@nameOffsetY', '@markingOffsetX', '@markingOffsetY', '@transportID', '@angle', 'arcpath', 'labels',
  'k-bound', 'feature', 'placeHolder', 'custom_distribution', '@player=0', 'player[#text=0]', '@urgent=false',
  // The engines do not read these, and the mode only picks among tokens of different ages.
  '@infiniteServer', '@priority', '@timed', '@firingMode',
  // An uncoloured net may repeat its counts in the notation of colours.
  'declaration', 'place/type', 'hlinitialMarking', 'hlinscription',
];

const ROOT_SIGNS = ['shared-place', 'shared-transition', 'feature', 'k-bound', 'constant'];
const TAG_SIGNS = ['inputArc', 'outputArc', 'transportArc', 'invariant'];

export function isTapaalFile(root: Tag): boolean {
  const isSign = ({ name, content: { active, positionX, invariant, distribution, type, inscription } }: Tag): boolean =>
    TAG_SIGNS.includes(name) ||
    (name === 'net' && !!active) ||
    ((name === 'place' || name === 'transition') && !!(positionX ?? invariant ?? distribution)) ||
    (name === 'arc' && !!inscription && /^(timed|transport|tapnInhibitor)$/.test(type ?? ''));
  return root.children.some(({ name }) => ROOT_SIGNS.includes(name)) || someTag(root, isSign);
}

/** Why a component is coloured, if it is. */
export function tapaalColours(root: Tag, net: Tag): string | undefined {
  const hasColours = someTag(net, ({ name }) => name === 'hlinitialMarking' || name === 'hlinscription');
  return hasColours && child(root, 'feature')?.attributes.isColored !== 'false' ? 'its tokens have colours' : undefined;
}

export const isActive = (component: Tag): boolean => (component.attributes.active || 'true') === 'true';

export function tapaalDialect(root: Tag, components: Tag[], builder: ImportBuilder): Dialect {
  const { model, notes } = builder;
  const declared = child(root, 'feature')?.attributes.isStochastic;
  const isStochastic = declared ? declared === 'true' : someTag(root, ({ content }) => !!content.distribution);
  model.display.rates = isStochastic;
  const sharedTags = root.children.filter(({ name }) => name.startsWith('shared-'));
  const shared = new Map(sharedTags.map((tag) => [`${tag.name} ${tag.content.name}`, tag]));
  const sharedOf = (node: Tag): Tag | undefined => shared.get(`shared-${node.name} ${node.content.name}`);
  const valueOf = (text: string): string => builder.parameters.get(text)?.name ?? text;

  function timing(tag: Tag, transition: Transition): void {
    const { distribution, weight = '1', urgent } = tag.attributes;
    const [attributes, meaning] = DISTRIBUTIONS.get(distribution ?? '') ?? [[]];
    const values = attributes.map((name) => valueOf(tag.attributes[name]?.trim() ?? ''));
    // The editor writes a distribution on every transition, but only a stochastic net has a use for it.
    if (!isStochastic) {
      const isDefault = !distribution || (distribution === 'constant' && Number(values[0]) === 1);
      if (isDefault) notes.warn(NO_RATES);
      else
        notes.warn(
          'The net is not marked as stochastic, so these have rate 1 and not their distributions',
          transition.name,
        );
      if (urgent === 'true') notes.warn('Dropped the urgency of', transition.name);
      return;
    }
    if (urgent === 'true') Object.assign(transition, timed('immediate'));
    else if (!distribution) {
      Object.assign(transition, timed('deterministic', '1'));
      notes.warn(
        "Given TAPAAL's default, a fixed delay of 1, as the file has no distribution for them",
        transition.name,
      );
    } else if (meaning && !values.includes('')) Object.assign(transition, meaning(...values));
    else leaveBlank(transition, `${distribution} ${values.join(', ')}`, notes);
    if (transition.law === 'normal')
      notes.warn('A negative normal time is drawn again here, and counts as 0 in TAPAAL', transition.name);
    // An infinite weight beats all others, and a weight of 0 yields to them.
    const rank = /^(inf|∞)/i.test(weight) ? 2 : Number(weight || 1) === 0 ? 0 : 1;
    const given = valueOf(weight.trim()) || '1';
    if (transition.law === 'immediate')
      Object.assign(transition, { priority: String(rank), weight: rank === 1 ? given : '1' });
    else if (transition.law === 'deterministic')
      transition.weight = rank === 1 ? given : (DECISIVE_WEIGHT ** (rank - 1)).toExponential(0);
  }

  function declarations(): void {
    const constants = children(root, 'constant').map(({ attributes: { name = '', type, value = '' } }) => ({
      name,
      integer: type !== 'real',
      values: value.split(','),
    }));
    builder.addParameters(constants);
    for (const { name, values } of constants) {
      builder.parameters.get(name)!.value = values[0].trim();
      if (values.length > 1) notes.warn('Given the first of their several values', name);
    }
    const queries = children(root, 'query');
    for (const { attributes } of queries) notes.add('Dropped the queries', attributes.name);
    if (components.some((component) => child(component, 'labels'))) notes.add('Dropped the text boxes');
    const nodes = components.flatMap((component) => component.children);
    const inUse = new Set(nodes.map(sharedOf));
    accountFor([...queries, ...sharedTags.filter((tag) => !inUse.has(tag))]);
    // A shared node repeats what its declaration says, and only the declaration counts.
    for (const node of nodes.filter(sharedOf))
      for (const key of ['initialMarking', 'invariant', ...Object.keys(sharedOf(node)!.content)]) node.record(key);
    for (const node of nodes.filter(({ name }) => name === 'place')) {
      const invariant = label(sharedOf(node) ?? node, 'invariant');
      if (!/^(<\s*inf)?$/.test(invariant))
        notes.warn('Dropped the limits on the ages of tokens in', label(node, 'name'));
    }
  }

  /** The count is in `weight`, and `inscription` holds an interval of token ages, or in older files the count. */
  function inscription(arc: Tag, ends: string): string {
    const texts = [arc.attributes.inscription?.trim() ?? '', label(arc, 'inscription')];
    const isInterval = (text: string): boolean => /^[[(].*,.*[\])](:\d+)?$/.test(text);
    if (texts.some((text) => isInterval(text) && !/^\[0,\s*inf\)/.test(text)))
      notes.warn('Dropped the intervals of token ages on', ends);
    return arc.attributes.weight?.trim() || (texts.findLast((text) => text !== '' && !isInterval(text)) ?? '');
  }

  return {
    harmless: HARMLESS,
    keysOn: (page) => {
      const nodes = page.children.filter(sharedOf);
      const keys = new Map(nodes.map(({ content: { name, id = name } }) => [id, `shared ${name}`]));
      const prefix = components.length > 1 ? `${components.indexOf(page) + 1}.` : '';
      return (id) => keys.get(id) ?? prefix + id;
    },
    declarationOf: (node) => sharedOf(node) ?? node,
    centre: (node) => {
      const corner = pointOf(node, 'positionX', 'positionY');
      return corner ? { x: corner.x + CORNER, y: corner.y + CORNER } : pointOf(child(node, 'graphics', 'position'));
    },
    path: (arc) => {
      // The first and last points lie on the nodes' outlines.
      const inner = children(arc, 'arcpath').slice(1, -1);
      const points = inner.flatMap((tag) => pointOf(tag, 'xCoord', 'yCoord') ?? []);
      const smooth = inner.some(({ attributes }) => attributes.arcPointType === 'true');
      return { points: [...points, ...bendsOf(arc)], smooth };
    },
    declarations,
    count: (text, subject) => builder.parameters.get(text)?.name ?? wholeCount(text, subject),
    inscription,
    timing,
  };
}
