import { SPNP_CONSTANTS, SPNP_TYPES, SPNP_VARIABLES } from './constants.ts';
import { MARKING_FUNCTIONS, SPNP_FUNCTIONS } from './functions.ts';
import { prototypeOf } from './signature.ts';

/** The functions that the host implements. */
export const HOST_FUNCTIONS = SPNP_FUNCTIONS.filter((entry) => !MARKING_FUNCTIONS.includes(entry));

/** The headers that come with SPNP. Including one changes nothing, since every program sees `USER_H`. */
export const SPNP_HEADERS = 'user misc const type var port sysinclude options reach cspl rdc utility'
  .split(' ')
  .map((name) => `${name}.h`);

/** Constants are enumerators wherever they can be, so that a program may use their names for its own things. */
export const USER_H = [
  ...Object.entries(SPNP_TYPES).map(([name, type]) => `typedef ${type} ${name};`),
  ...SPNP_CONSTANTS.map(({ name, value }) =>
    value.startsWith('"') ? `char ${name}[] = ${value};` : `enum { ${name} = ${value} };`,
  ),
  ...SPNP_VARIABLES.map(({ declaration }) => `${declaration};`),
  ...HOST_FUNCTIONS.map((entry) => `${prototypeOf(entry)};`),
].join('\n');
