export interface SparseGraph {
  size: number;
  /** The arcs from node i are `start[i]` to `start[i + 1] - 1`. */
  start: ArrayLike<number>;
  target: ArrayLike<number>;
}

export interface Components {
  count: number;
  /** By node. No arc leads to a component with a higher number. */
  component: Int32Array;
}

/** Strongly connected components by Tarjan's method, with its own stack in place of recursion. */
export function stronglyConnected({ size, start, target }: SparseGraph): Components {
  const component = new Int32Array(size).fill(-1);
  /** 0 until the node is seen; then the least place in `open`, counted from 1, that it is known to reach. */
  const lowest = new Int32Array(size);
  /** Nodes that have been seen and have no component yet. */
  const open = new Int32Array(size);
  /** The path of the search: each node's place in `open`, and its next arc. */
  const pathPlace = new Int32Array(size);
  const pathArc = new Uint32Array(size);
  let opened = 0;
  let depth = -1;
  let count = 0;

  const enter = (node: number): void => {
    pathPlace[++depth] = opened;
    pathArc[depth] = start[node];
    open[opened] = node;
    lowest[node] = ++opened;
  };

  for (let root = 0; root < size; root++) {
    if (lowest[root] === 0) enter(root);
    while (depth >= 0) {
      const place = pathPlace[depth];
      const node = open[place];
      const end = start[node + 1];
      let arc = pathArc[depth];
      for (; arc < end && lowest[target[arc]] !== 0; arc++) {
        const next = target[arc];
        if (lowest[next] < lowest[node] && component[next] < 0) lowest[node] = lowest[next];
      }
      if (arc < end) {
        // The same arc is read again on the way back, to take in what its target reaches.
        pathArc[depth] = arc;
        enter(target[arc]);
        continue;
      }
      depth--;
      if (lowest[node] <= place) continue;
      while (opened > place) component[open[--opened]] = count;
      count++;
    }
  }
  return { count, component };
}
