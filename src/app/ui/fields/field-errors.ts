import { createContext } from 'react';

/** What the diagnostics found in the fields of one element, such as a negative rate, by the name of the field. */
export const FieldErrors = createContext<ReadonlyMap<string | undefined, string>>(new Map());
