import { ModelError } from '../../lang/model-error.ts';
import type { CompiledNet } from '../net/definition.ts';
import { findProof, unboundednessOf } from '../structure/unbounded.ts';
import { UnboundedError } from './budget.ts';
import { Explorer } from './explore.ts';
import type { MarkingStore } from './marking-store.ts';

const FIRST_CHECK = 1 << 15;
const CHECK_GROWTH = 8;
/** A proof is sought among this share of the markings found so far, which keeps it cheap for a bounded net. */
const SHARE_EXAMINED = 1 / 64;
const COMPARISONS_PER_MARKING = 8;
const LATEST_MARKINGS = 256;

/** To be called as a search's store grows. */
export type Watch = (store: MarkingStore) => void;

/** The watch throws once the first markings prove the net unbounded. */
export function watchForUnboundedness(net: CompiledNet): Watch {
  let nextCheck = FIRST_CHECK;
  return (store) => {
    if (store.size < nextCheck) return;
    const markings = nextCheck * SHARE_EXAMINED;
    nextCheck *= CHECK_GROWTH;
    const proof = hasGainedTokens(net, store) && seekProof(net, markings);
    if (!proof) return;
    const { message, places } = unboundednessOf(net.definition, proof);
    const remedy = 'Bound it with an inhibitor arc or a guard, or simulate it.';
    throw new UnboundedError(`${message} ${remedy}`, { element: places[0] });
  };
}

function hasGainedTokens({ definition: { places } }: CompiledNet, store: MarkingStore): boolean {
  const tokens = new Int32Array(places.length);
  for (let marking = store.size - LATEST_MARKINGS; marking < store.size; marking++) {
    store.read(marking, tokens);
    if (places.reduce((gain, { initial }, place) => gain + tokens[place] - initial, 0) > 0) return true;
  }
  return false;
}

function seekProof(net: CompiledNet, markings: number): ReturnType<typeof findProof> {
  try {
    const explorer = new Explorer(net, { skipAssertion: true });
    explorer.advance(markings);
    return findProof(explorer.graph(), markings * COMPARISONS_PER_MARKING);
  } catch (error) {
    // If the error is in a marking that counts, the search itself reports it.
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}
