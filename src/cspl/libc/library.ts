import type { Library } from '../../lang/c/program.ts';
import { DECLARATIONS, HEADERS, PURE_DECLARATIONS } from './declarations.ts';

/** The library, on top of the C standard library. */
export function withLibc({ declarations = '', headers = [], pure = [] }: Partial<Library> = {}): Library {
  return {
    declarations: DECLARATIONS + declarations,
    headers: [...HEADERS, ...headers],
    pure: [...(PURE_DECLARATIONS.match(/\w+(?=\()/g) ?? []), ...pure],
  };
}
