/** One of SPNP's functions in TypeScript. Each `char *` of its prototype arrives as a string, and all else as a number. */
export type Implementation = (...args: never[]) => number | void;

export type Implementations = Record<string, Implementation>;
