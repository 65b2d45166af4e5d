/** GreatSPN's functions that are ours under another name. */
// prettier-ignore
export const SHARED_FUNCTIONS: ReadonlyMap<string, string> = new Map(Object.entries({
  Min: 'min', Max: 'max', Pow: 'pow', Abs: 'abs', Sin: 'sin', Cos: 'cos', Tan: 'tan', Asin: 'asin', Acos: 'acos',
  Atan: 'atan', Exp: 'exp', Log: 'log', Sqrt: 'sqrt', Ceil: 'ceil', Floor: 'floor', Round: 'round', Mod: 'fmod',
}));
