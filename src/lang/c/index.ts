export { compileC } from './compile.ts';
export { formatDiagnostic, throwFirstError, type Diagnostic, type Position } from './diagnostics.ts';
export { stringLiteral } from './literals.ts';
export { findNames, renameInC, type NameToken } from './names.ts';
export type {
  Compilation,
  CompileOptions,
  FunctionInfo,
  GlobalInfo,
  Library,
  MarkingReads,
  NameUse,
} from './program.ts';
export { link } from './runtime/link.ts';
export type {
  CFunction,
  ComparisonObserver,
  Snapshot,
  HostFunction,
  HostFunctions,
  LinkOptions,
  Machine,
  NetAccess,
  Value,
} from './runtime/machine.ts';
export type { Memory } from './runtime/memory.ts';
