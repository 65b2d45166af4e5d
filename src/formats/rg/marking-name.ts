/** SPNP's numbers are negative for vanishing markings: 3 is M3, and -2 is V2. */
export function markingName(number: number): string {
  return number < 0 ? `V${-number}` : `M${number}`;
}
