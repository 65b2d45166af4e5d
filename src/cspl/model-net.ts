import type { NetDefinition } from '../engine/net/definition.ts';
import { netOfModel, type ModelNet, type ModelValues } from '../engine/net/from-model.ts';
import { definePlainNet, checkedValues } from '../engine/net/plain-net.ts';
import { parametersRead } from '../engine/net/reads.ts';
import type { NativeFunction } from '../engine/net/term.ts';
import { diagnose, type Diagnostic } from '../model/diagnostics.ts';
import type { Submodel } from '../model/schema.ts';
import { checkCodeSection, linkCodeSection, type LinkedCode } from './code-section.ts';

/** The diagnostics of a drawn model and of its C code, errors first. It runs no generated code. */
export function checkModel(model: Submodel, set?: Record<string, number>): Diagnostic[] {
  if (model.code.trim() === '') return diagnose(model, undefined, set);
  const { diagnostics, functions } = checkCodeSection(model);
  const inCode = diagnostics.map(({ severity, message, file, line, column }): Diagnostic => ({
    severity,
    message,
    owner: { kind: 'model', id: '' },
    subject: 'Code',
    field: `line ${line}`,
    source: { file, line, column },
  }));
  const compiles = inCode.every(({ severity }) => severity !== 'error');
  const arities = new Map(
    [...functions].filter(([, { numeric }]) => numeric).map(([name, { arity }]) => [name, arity]),
  );
  const inFields = diagnose(model, compiles ? arities : undefined, set);
  return compiles ? [...inFields, ...inCode] : [...inCode, ...inFields];
}

/** A drawn model as a net, with its C functions linked. `set` replaces parameters' values. It throws if the model has an error. */
export function defineModelNet(model: Submodel, set: Record<string, number> = {}, keepsAllColours?: boolean): ModelNet {
  if (model.code.trim() === '') return definePlainNet(model, set, keepsAllColours);
  const values = checkedValues(model, set, checkModel(model, set));
  let code!: LinkedCode;
  const link: ModelValues['link'] = (flat) => {
    code = linkCodeSection(model, values.parameters, flat);
    return (name) => code.natives.get(name);
  };
  const net = netOfModel(model, { ...values, link, keepsAllColours });
  const { natives, attach, observeComparisons } = code;
  Object.assign(net.definition, { attach, observeComparisons });
  if (/\brate\b/.test(model.code)) includeParametersOfRates(net.definition, [...natives.values()]);
  return { ...net, functions: checkCodeSection(model).functions };
}

/** A function that may call `rate` depends on the parameters of those rates, though it names none of them. */
function includeParametersOfRates(definition: NetDefinition, natives: NativeFunction[]): void {
  for (const native of natives) {
    const asked = native.reads?.transitions ?? [...definition.transitions.keys()];
    const throughRates = parametersRead(
      definition,
      asked.map((transition) => ({ kind: 'rate', transition })),
    );
    native.parameters = [...new Set([...(native.parameters ?? []), ...throughRates])];
  }
}
