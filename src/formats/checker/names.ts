import { unfoldedIdentifier, uniqueNames } from '../foreign/names.ts';

/** The words of PRISM's grammar and of Storm's, and the names that the writers use themselves. */
const RESERVED = `A C E F G I P R S T U W X Pmax Pmin Pmaxmax Pmaxmin Pminmax Pminmin Rmax Rmin Rmaxmax Rmaxmin Rminmax
  Rminmin array bool ceil clock const csg ctmc ctmdp deadlock double dtmc endinit endinvariant endmodule endobservables
  endplayer endrewards endsystem false filter floor formula func global init int invariant label log ma max maxmax
  maxmin mdp min minmax minmin mod module multi nondeterministic observable observables of player pomdp popta pow prob
  probabilistic pta rate rewards round smg stochastic system true net start_probability`.split(/\s+/);

/** The constant that holds the time of the analysis. */
export const TIME = 'T';

/** One name space for a whole export, since the checkers differ in which kinds of name may clash. */
export class Names {
  private readonly taken = new Set(RESERVED);

  takeAll(wanted: readonly string[]): string[] {
    const names = uniqueNames(wanted.map(unfoldedIdentifier), this.taken);
    for (const name of names) this.taken.add(name);
    return names;
  }

  take(wanted: string): string {
    return this.takeAll([wanted])[0];
  }
}
