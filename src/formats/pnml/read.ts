import { ModelError } from '../../lang/model-error.ts';
import type { Point } from '../../model/drawing-schema.ts';
import { boundsOf, grow } from '../../model/geometry/plane.ts';
import { stemOf, type ReadOptions } from '../conversion.ts';
import { chooseNet } from '../foreign/choose-net.ts';
import { barRotation, ImportBuilder, type ForeignNet, type ForeignNode } from '../foreign/net-builder.ts';
import type { Notes } from '../foreign/notes.ts';
import { isPipeNet, pipeColours, pipeDialect } from '../pipe/read.ts';
import { isActive, isTapaalFile, tapaalColours, tapaalDialect } from '../tapaal/read.ts';
import { accountFor, children, numberIn, peek, someTag, type Tag } from '../xml/read.ts';
import { addArcs, ARC_TAGS, readArcs } from './arcs.ts';
import { applyCapacity } from './capacity.ts';
import { label, type Dialect } from './dialect.ts';
import { isOwnLabel, restoreOwnModel } from './own-model.ts';
import { pagesOf, referenceResolver, type PnmlPage } from './pages.ts';
import { standardDialect } from './standard.ts';
import { isSymmetricNet, symmetricDialect } from './symmetric/read.ts';

const PAGE_MARGIN = 50;

const HARMLESS = ['graphics', 'name', '@id', '@name', 'net@type', 'toolspecific@tool', 'toolspecific@version'];

interface PlacedPage extends PnmlPage {
  move: (point: Point) => Point;
  /** From the id of one of its nodes. */
  keyOf: (id: string) => string;
}

/** `declaration` holds its marking or its timing. */
type PnmlNode = ForeignNode & { tag: Tag; declaration: Tag };

/** Reads standard PNML and its dialects, PIPE's and TAPAAL's among them. A net that has no name takes the file's. */
export function readPnml(root: Tag, fileName: string, options: ReadOptions): ForeignNet {
  const builder = new ImportBuilder();
  const { parts, name, nets, dialect } = choose(root, stemOf(fileName), options, builder);
  const pages = placePages(withoutSubstitutes(parts.flatMap(pagesOf), builder.notes), dialect, builder);
  const nodes = nodesOf(pages, dialect, builder.notes);
  builder.addNodes(nodes);
  dialect.declarations?.();
  for (const node of nodes) readNode(node, dialect, builder);

  const follow = referenceResolver(pages);
  const arcs = pages.flatMap(({ tags, move, keyOf }) => {
    const context = { builder, dialect, move, resolve: (id: string) => keyOf(follow(id)) };
    return tags.filter((tag) => ARC_TAGS.includes(tag.name)).flatMap((tag) => readArcs(tag, context));
  });
  addArcs(arcs, builder);
  dialect.finish?.();
  for (const { kind, key, tag } of nodes)
    if (kind === 'place') applyCapacity(tag, builder.places.get(key)!, builder, dialect);
  dropFinalMarkings([root, ...children(root, 'module'), ...parts], builder);

  accountFor(parts[0].children.filter(isOwnLabel));
  const read = restoreOwnModel(parts[0], { ...builder.finish(name, nets), reading: dialect.reading });
  return { ...read, harmless: [...HARMLESS, ...dialect.harmless] };
}

/** `parts` are the `<net>` elements to read, of which only TAPAAL joins several. */
function choose(
  root: Tag,
  stem: string,
  { net: wanted, reading }: ReadOptions,
  builder: ImportBuilder,
): { parts: Tag[]; name: string; nets?: string[]; dialect: Dialect } {
  const { notes } = builder;
  const all = root.name === 'net' ? [root] : [root, ...children(root, 'module')].flatMap((tag) => children(tag, 'net'));
  const isTapaal = isTapaalFile(root);
  const coloursOf = (net: Tag): string | undefined =>
    isTapaal ? tapaalColours(root, net) : isPipeNet(net) ? pipeColours(net) : undefined;
  const candidates = all.map((net) => ({
    net,
    name: label(net, 'name') || (all.length > 1 && net.attributes.id) || stem,
    colours: peek(() => coloursOf(net)),
  }));
  const active = isTapaal ? candidates.filter(({ net }) => isActive(net)) : [];
  if (active.length > 0 && candidates.length > 1 && wanted === undefined) {
    for (const candidate of candidates)
      if (active.includes(candidate)) chooseNet([candidate], undefined, notes);
      else notes.add('Left out the components that are not active', candidate.name);
    const parts = active.map(({ net }) => net);
    accountFor(all.filter((net) => !parts.includes(net)));
    return { parts, name: stem, dialect: tapaalDialect(root, parts, builder) };
  }
  const { net, name, nets } = chooseNet(candidates, wanted, notes);
  if (active.length > 1) notes.warn(`Only the component "${name}" was read, where TAPAAL joins all that are active`);
  const standard = (): Dialect => {
    // There is no doubt what a file of our own means.
    const plain = standardDialect(root, net, builder, net.children.some(isOwnLabel) ? undefined : reading);
    return isSymmetricNet(net) ? symmetricDialect(net, builder, plain) : plain;
  };
  const dialect = isTapaal
    ? tapaalDialect(root, [net], builder)
    : peek(() => isPipeNet(net))
      ? pipeDialect(net, builder)
      : standard();
  return { parts: [net], name, nets, dialect };
}

function readNode({ kind, key, tag, declaration }: PnmlNode, dialect: Dialect, builder: ImportBuilder): void {
  if (kind === 'place') {
    const [place, marking] = [builder.places.get(key)!, label(declaration, 'initialMarking')];
    if (marking !== '') place.initial = dialect.count(marking, `The initial marking of "${place.name}"`);
    place.initial = dialect.markingParameter?.(tag) ?? place.initial;
    return dialect.colourPlace?.(declaration, place);
  }
  const transition = builder.transitions.get(key)!;
  transition.rotation = barRotation(numberIn(tag, 'angle') ?? 0);
  dialect.timing(declaration, transition);
  if (tag.attributes.guard) builder.notes.warn('Dropped the data guards of', transition.name);
}

/** ProM ends a case in its final marking, which matters only if the net could go on from there. */
function dropFinalMarkings(holders: Tag[], { model, places, notes }: ImportBuilder): void {
  const finals = holders.flatMap((holder) => children(holder, 'finalmarkings'));
  const drained = new Set(model.arcs.filter(({ kind }) => kind === 'input').map(({ place }) => place));
  const goesOn = (tag: Tag): boolean =>
    drained.has(places.get(tag.attributes.idref ?? '')?.id ?? '') && Number(label(tag, 'text')) > 0;
  if (finals.some((final) => someTag(final, goesOn)))
    notes.warn("The net does not halt in the file's <finalmarkings>, and can go on from there");
  else if (finals.length > 0) notes.add("Dropped the file's <finalmarkings>");
  accountFor(finals);
}

/** In WoPeD, a page with the id of a transition is that transition's subprocess, and takes its place. */
function withoutSubstitutes(pages: PnmlPage[], notes: Notes): PnmlPage[] {
  const refined = new Set(
    pages.filter(({ id, tags }) => id && tags.some(({ name }) => name === 'transition')).map(({ id }) => id),
  );
  return pages.map((page) => {
    const substitutes = page.tags.filter(
      (tag) => tag.name === 'transition' && refined.has(tag.content.id ?? '') && tag.content.id !== page.id,
    );
    for (const tag of substitutes) notes.add('Replaced by their subprocesses', label(tag, 'name') || tag.attributes.id);
    const ids = new Set(substitutes.map(({ attributes }) => attributes.id));
    const stays = (tag: Tag): boolean =>
      !substitutes.includes(tag) && !ids.has(tag.content.source) && !ids.has(tag.content.target);
    accountFor(page.tags.filter((tag) => !stays(tag)));
    return { ...page, tags: page.tags.filter(stays) };
  });
}

const isNode = (tag: Tag): boolean => (tag.name === 'place' && !tag.content.idref) || tag.name === 'transition';

/** Each page has coordinates of its own, so pages are set one below another, each in a frame. */
function placePages(pages: PnmlPage[], dialect: Dialect, builder: ImportBuilder): PlacedPage[] {
  const filled = pages.filter(({ tags }) => tags.some(isNode));
  if (filled.length > 1) builder.notes.add(`The file's ${filled.length} pages are joined in one drawing`);
  let top = 0;
  return pages.map((page) => {
    const keyOf = dialect.keysOn?.(page.tag) ?? ((id: string) => id);
    const centres = page.tags.filter(isNode).flatMap((tag) => dialect.centre(tag) ?? []);
    if (filled.length < 2 || centres.length === 0) return { ...page, keyOf, move: (point) => point };
    const { x, y, width, height } = grow(boundsOf(centres), PAGE_MARGIN);
    builder.addAnnotation({ kind: 'frame', text: page.name, position: { x, y: top }, width, height });
    const shift = top - y;
    top += height + PAGE_MARGIN / 2;
    return { ...page, keyOf, move: (point) => ({ x: point.x, y: point.y + shift }) };
  });
}

/** A place whose id comes again on another page is the same place, and so is any node that has one declaration. */
function nodesOf(pages: PlacedPage[], dialect: Dialect, notes: Notes): PnmlNode[] {
  const found = new Map<string, PnmlNode & { page: PnmlPage }>();
  for (const page of pages)
    for (const tag of page.tags.filter(isNode)) {
      const kind = tag.name === 'place' ? 'place' : 'transition';
      const [given, id = given] = [label(tag, 'name'), tag.attributes.id];
      const key = page.keyOf(id);
      const name = given || (key === id ? '' : id);
      const [centre, declaration] = [dialect.centre(tag), dialect.declarationOf?.(tag) ?? tag];
      const earlier = found.get(`${kind} ${key}`);
      if (!earlier)
        found.set(`${kind} ${key}`, { kind, key, name, position: centre && page.move(centre), tag, declaration, page });
      else if (earlier.declaration === declaration) continue;
      else if (earlier.page === page || kind === 'transition')
        throw new ModelError(`The file is damaged: two ${kind}s have the id "${id}".`);
      else {
        notes.add('On several pages, and taken as one place', earlier.name || key);
        const [first, second] = [earlier.declaration, tag].map((one) => label(one, 'initialMarking'));
        if (first === '') earlier.declaration = tag;
        else if (second !== '' && second !== first)
          notes.warn('Given the first of the markings that their pages give them', earlier.name || key);
      }
    }
  return [...found.values()];
}
