// Orders that keep the neighbours in a graph close together, as for the rows of a sparse matrix.
// Source: the Boost Graph Library's pages on `cuthill_mckee_ordering`, `sloan_ordering` and its start and end vertices.

/** By vertex: its neighbours. */
export type Graph = number[][];

/** Breadth first from one end of each component, the neighbours of low degree first. */
export function cuthillMcKee(graph: Graph): number[] {
  const sorted = graph.map((neighbours) => neighbours.toSorted((a, b) => graph[a].length - graph[b].length));
  return endsOfComponents(graph).flatMap(([start]) => [...distancesFrom(sorted, start).keys()]);
}

/** Takes next the vertex that is far from the end and adds few to the front. `frontWeight` weighs the latter. */
export function sloan(graph: Graph, frontWeight: number): number[] {
  const order: number[] = [];
  const priority = new Float64Array(graph.length);
  const inFront = new Uint8Array(graph.length);
  const wasQueued = new Uint8Array(graph.length);
  const queue: number[] = [];
  const raise = (vertex: number): void => {
    priority[vertex] += frontWeight;
    if (!wasQueued[vertex]) queue.push(vertex);
    wasQueued[vertex] = 1;
  };
  const enterFront = (vertex: number): void => {
    if (inFront[vertex]) return;
    inFront[vertex] = 1;
    raise(vertex);
    graph[vertex].forEach(raise);
  };
  for (const [start, end] of endsOfComponents(graph)) {
    for (const [vertex, distance] of distancesFrom(graph, end))
      priority[vertex] = distance - frontWeight * (graph[vertex].length + 1);
    for (raise(start); queue.length > 0;) {
      let best = 0;
      for (let at = 1; at < queue.length; at++) if (priority[queue[at]] > priority[queue[best]]) best = at;
      const [vertex] = queue.splice(best, 1);
      order.push(vertex);
      enterFront(vertex);
      graph[vertex].forEach(enterFront);
    }
  }
  return order;
}

/** For each component, two vertices that are about as far apart as any. */
function endsOfComponents(graph: Graph): [start: number, end: number][] {
  const seen = new Uint8Array(graph.length);
  const farthest = (distances: Map<number, number>): number =>
    [...distances.keys()].reduce((best, vertex) =>
      (distances.get(vertex)! - distances.get(best)! || graph[best].length - graph[vertex].length) > 0 ? vertex : best,
    );
  return [...graph.keys()].flatMap((vertex): [number, number][] => {
    if (seen[vertex]) return [];
    const component = distancesFrom(graph, vertex);
    for (const member of component.keys()) seen[member] = 1;
    const end = farthest(component);
    return [[farthest(distancesFrom(graph, end)), end]];
  });
}

/** In the order of a breadth-first search. */
function distancesFrom(graph: Graph, start: number): Map<number, number> {
  const distances = new Map([[start, 0]]);
  for (const [vertex, distance] of distances)
    for (const next of graph[vertex]) if (!distances.has(next)) distances.set(next, distance + 1);
  return distances;
}
