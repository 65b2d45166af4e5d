import type { CompiledNet } from '../engine/net/definition.ts';
import type { NativeFunction } from '../engine/net/term.ts';
import {
  compileC,
  link,
  type CDiagnostic,
  type ComparisonObserver,
  type Compilation,
  type NameUse,
} from '../lang/c/index.ts';
import { ModelError } from '../lang/model-error.ts';
import { unknownNameMessage } from '../lang/nearest.ts';
import { isColoured, splitColouredName } from '../model/colours.ts';
import type { Place, Submodel, Transition } from '../model/schema.ts';
import { splitCopyName, subnetPath } from '../model/subnets.ts';
import { completeHost } from './host.ts';
import { createLibc, withLibc } from './libc/index.ts';
import { accessTo, colouredMessage, replicatedMessage, toNative, wrongKindOfPlace, type NetNames } from './native.ts';
import { RES_ERROR, SPNP_TYPES } from './spnp/constants.ts';

/** The file that diagnostics and errors name. */
export const CODE_FILE = 'code';

/** With as much of SPNP's header as a function of the marking may need. */
const LIBRARY = withLibc({
  declarations: [
    `enum { RES_NOERR = 1, RES_ERROR = ${RES_ERROR} };`,
    ...Object.entries(SPNP_TYPES).map(([name, type]) => `typedef ${type} ${name};`),
  ].join('\n'),
  headers: ['user.h'],
});

type Source = Pick<Submodel, 'code' | 'parameters'>;

export interface LinkedCode {
  /** The functions that take and give numbers, by name. */
  natives: Map<string, NativeFunction & { arity: number }>;
  attach(net: CompiledNet): void;
  observeComparisons(observer: ComparisonObserver | undefined): void;
}

// A sweep or a slider links the same code again and again.
let latest: { key: string; compilation: Compilation } | undefined;

function compile({ code, parameters: declared }: Source): Compilation {
  const parameters = declared.map(({ name, integer }) => ({ name, integer }));
  const key = JSON.stringify([code, parameters]);
  if (latest?.key !== key)
    latest = {
      key,
      compilation: compileC({ file: CODE_FILE, text: code, library: LIBRARY, parameters, allCallable: true }),
    };
  return latest.compilation;
}

/** Checks a drawn model's code, and the names that it asks about. It evaluates no code, so a page may call it. */
export function checkCodeSection(model: Source & Pick<Submodel, 'subnets' | 'places' | 'transitions'>): Compilation {
  const compilation = compile(model);
  // These are warnings because the call may never be made. If it is, it is an error.
  const misnamed = compilation.names.flatMap((use): CDiagnostic[] => {
    const message = problemWith(use, model);
    if (message === undefined) return [];
    const { file, line, column, start, end } = use.position;
    return [{ severity: 'warning', message, file, line, column, start, end }];
  });
  return { ...compilation, diagnostics: [...compilation.diagnostics, ...misnamed] };
}

function problemWith(
  { query, name }: NameUse,
  { subnets, places, transitions }: Pick<Submodel, 'subnets' | 'places' | 'transitions'>,
): string | undefined {
  const [kind, elements] = query === 'enabled' || query === 'rate' ? ['transition', transitions] : ['place', places];
  const named = (wanted: string): Place | Transition | undefined => elements.find((other) => other.name === wanted);
  if (named(name)?.subnet !== undefined)
    return replicatedMessage(name, subnetPath({ subnets }, named(name)!.subnet).length);
  if (kind === 'place' && isColoured((named(name) as Place | undefined) ?? {})) return colouredMessage(name);
  const stem = splitColouredName(name)?.stem ?? name;
  const element =
    named(name) ??
    named(stem) ??
    splitCopyName(stem)
      .map(({ drawn }) => named(drawn))
      .find((node) => node?.subnet !== undefined);
  const names = elements.map((other) => other.name);
  if (!element) return unknownNameMessage(kind, name, names);
  return 'fluid' in element && element.fluid === (query === 'mark') ? wrongKindOfPlace(name, element.fluid) : undefined;
}

/** The code sees `values` as read-only globals. It has a folder of its own, in memory, and what it prints is dropped. */
export function linkCodeSection(model: Source, values: ReadonlyMap<string, number>, names: NetNames): LinkedCode {
  const compilation = compile(model);
  const exit = (code: number): never => {
    throw new ModelError(`The code called exit(${code}).`);
  };
  const machine = link(compilation, {
    parameters: values,
    host: (linking) => ({ ...createLibc(linking, completeHost()).functions, exit, _exit: exit }),
  });
  const natives: LinkedCode['natives'] = new Map();
  for (const { name, numeric, arity } of compilation.functions.values()) {
    const found = numeric && machine.findFunction(name);
    if (found) natives.set(name, { ...toNative(found, names), arity });
  }
  return {
    natives,
    attach: (net) => machine.attach(accessTo(net)),
    observeComparisons: (observer) => machine.observeComparisons(observer),
  };
}
