import { formatC } from '../libc/format.ts';

export const general = (value: number): string => formatC('%.12g', value);

export const scientific = (value: number): string => formatC('%.12e', value);

/** A time in the `.mc` and `.prb` files, with every digit, since programs compare it with their own. */
export const exactTime = (time: number): string => (time === Infinity ? '_INFINITY' : String(time));
