import { Fault } from '../fault.ts';
import { Diagnostics, isStackOverflow, type Position } from './diagnostics.ts';
import { describeFunctions } from './effects.ts';
import { BUILT_IN } from './parse/calls.ts';
import { Parser } from './parse/parser.ts';
import { checkDefinitions, parseFile } from './parse/unit.ts';
import { Preprocessor } from './preprocessor.ts';
import type { Compilation, CompileOptions, GlobalInfo } from './program.ts';
import type { Unit } from './tree.ts';
import { describeType, DOUBLE, INT, isArithmetic, VOID } from './types.ts';

/** Preprocesses, parses and checks. Faults in the program become diagnostics; nothing is thrown and nothing is run. */
export function compileC(options: CompileOptions): Compilation {
  const diagnostics = new Diagnostics();
  const top: Position = { file: options.file, line: 1, column: 1, start: 0, end: 0 };
  const preprocessor = new Preprocessor(withinFolder(options), diagnostics);
  const parser = new Parser(diagnostics, preprocessor.macros);
  parseFile(parser, preprocessor.readLibrary(BUILT_IN));

  parser.scope = parser.fileScope;
  for (const { name, integer } of options.parameters ?? [])
    parser.scope.names.set(name, parser.createVariable(name, integer ? INT : DOUBLE, top, 'parameter'));
  const startup = parser.createFunction(
    '',
    { kind: 'function', result: VOID, parameters: [], prototyped: true, variadic: false },
    top,
  );
  startup.definition = { locals: [], body: parser.startup };

  const unit: Unit = {
    functions: parser.functions,
    statics: parser.statics,
    startup,
    items: [],
    pure: new Set([...options.library.pure, 'min', 'max']),
    files: preprocessor.files,
  };
  let functions: Compilation['functions'] = new Map();
  try {
    unit.items = parseFile(parser, preprocessor.readProgram());
    if (!diagnostics.list.some(({ severity }) => severity === 'error')) checkDefinitions(parser);
    unit.firstC99 = parser.firstC99;
    functions = describeFunctions(unit, options.allCallable ?? false);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    diagnostics.error('The code is nested too deeply.', parser.token.file === options.file ? parser.token : top);
  }
  const files = [...unit.files.keys()];
  diagnostics.list.sort((a, b) => files.indexOf(b.file) - files.indexOf(a.file) || a.start - b.start);
  return { diagnostics: diagnostics.list, functions, globals: describeGlobals(unit), names: parser.names, unit };
}

/** A file that the host refuses to show is one that is not there. */
function withinFolder(options: CompileOptions): CompileOptions {
  const readFile = (path: string): string | undefined => {
    try {
      return options.readFile?.(path);
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  };
  return { ...options, readFile };
}

function describeGlobals({ statics }: Unit): Map<string, GlobalInfo> {
  const globals = statics.filter(({ storage, defined }) => storage === 'global' && defined);
  return new Map(
    globals.map(({ name, position, type }) => [
      name,
      { name, position, signature: describeType(type, name), kind: isArithmetic(type) ? type.kind : 'other' },
    ]),
  );
}
