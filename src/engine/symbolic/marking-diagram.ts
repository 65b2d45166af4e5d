import type { Forest } from './forest.ts';
import type { Levels } from './levels.ts';

/** The nodes of one level, numbered from 0. The edges of a node are those from `start[node]` to `start[node + 1]`. */
export interface DiagramLevel {
  place: number;
  start: Int32Array;
  /** By edge, rising within a node: the tokens in the place. */
  tokens: Int32Array;
  /** By edge: a node of the next level, or 0 at the last one. */
  child: Int32Array;
  /** By edge: the markings under the earlier edges of its node. Summed along a path, they number the marking. */
  offset: Float64Array;
  /** By node: the markings below it. These and the offsets are exact up to 2^53. */
  count: Float64Array;
}

/** A set of markings as plain data, with a level for every place. The root is node 0 of level 0. An empty set has none. */
export type MarkingDiagram = DiagramLevel[];

export function markingDiagram(forest: Forest, levels: Levels, root: number): MarkingDiagram {
  const layers = forest.layers(root);
  const numbers = new Int32Array(root + 1);
  const diagram: MarkingDiagram = [];
  for (let level = layers.length - 1; level >= 0; level--) {
    const [nodes, values] = [layers[level], levels.tokens[level]];
    const size = nodes.reduce((sum, node) => sum + (forest.start[node + 1] - forest.start[node]) / 2, 0);
    const [start, count] = [new Int32Array(nodes.length + 1), new Float64Array(nodes.length)];
    const [tokens, child, offset] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
    let edge = 0;
    nodes.forEach((node, number) => {
      const own: number[] = [];
      for (let at = forest.start[node]; at < forest.start[node + 1]; at += 2) own.push(at);
      for (const at of own.sort((a, b) => values[forest.edges[a]] - values[forest.edges[b]])) {
        tokens[edge] = values[forest.edges[at]];
        child[edge] = numbers[forest.edges[at + 1]];
        offset[edge] = count[number];
        count[number] += diagram[level + 1]?.count[child[edge]] ?? 1;
        edge++;
      }
      numbers[node] = number;
      start[number + 1] = edge;
    });
    diagram[level] = { place: levels.places[level], start, tokens, child, offset, count };
  }
  return diagram;
}
