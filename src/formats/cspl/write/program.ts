import { checkCodeSection } from '../../../cspl/code-section.ts';
import type { Unfolding } from '../../../engine/net/definition.ts';
import { findNames, type Compilation } from '../../../lang/c/index.ts';
import { parseExpression } from '../../../lang/expression/parse.ts';
import { nodesOf, type ExpressionNode } from '../../../lang/expression/syntax.ts';
import type { Model } from '../../../model/schema.ts';
import { splitCopyName } from '../../../model/subnets.ts';
import { toIdentifier, unfoldedIdentifier } from '../../foreign/names.ts';
import { CopyWriter } from './copies.ts';
import { asInteger, asReal, ExpressionWriter, primary, type CNames } from './expressions.ts';
import { legalNetNames, legalStems, NamePool, reservedNames } from './names.ts';
import { ansiName, NEWER_MATHS } from './support.ts';

export const isBlank = (text: string): boolean => text.trim() === '';
export const optional = (text: string): ExpressionNode | undefined =>
  isBlank(text) ? undefined : parseExpression(text);

/** The C file while it is written: its names, the functions made so far, and what had to be left out. */
export class ProgramWriter {
  readonly model: Model;
  readonly code: Compilation;
  readonly notes = new Set<string>();
  /** By drawn name. That of a node in a subnet is the stem of its copies' names. */
  readonly elements: Map<string, string>;
  readonly copies: CopyWriter;
  /** What each parameter, and each function and global of the code, is called in the file. */
  readonly identifiers = new Map<string, string>();
  readonly vocabulary: CNames;
  readonly expressions: ExpressionWriter;
  readonly pool: NamePool;
  /** By type and body, the name of each function that has been made, so that equal ones are written once. */
  private readonly functions = new Map<string, string>();
  private readonly definitions: string[] = [];

  constructor(model: Model, unfolding?: Unfolding, isUnfolded = false) {
    this.model = model;
    this.code = checkCodeSection(model);
    this.elements = unfolding
      ? legalStems(unfolding)
      : legalNetNames(
          [...model.places, ...model.transitions].map(({ name }) => name),
          isUnfolded ? unfoldedIdentifier : toIdentifier,
        );
    const { functions, globals } = this.code;
    const own = [...model.parameters.map(({ name }) => name), ...functions.keys(), ...globals.keys()];
    const reserved = new Set([...reservedNames(), ...[...NEWER_MATHS.keys()].map(ansiName)]);
    const inCode = findNames(model.code);
    this.pool = new NamePool([...reserved, ...own, ...inCode.map(({ name }) => name)]);
    for (const name of own) this.identifiers.set(name, reserved.has(name) ? this.pool.take(`${name}_`) : name);
    // ANSI C has ASCII names alone, for locals, members and macros too.
    for (const name of new Set([
      ...own,
      ...inCode.flatMap(({ kind, name: used }) => (kind === 'identifier' ? used : [])),
    ]))
      if (/\W/.test(name)) this.identifiers.set(name, this.pool.take(name));

    const renamed = [...this.elements, ...this.identifiers].filter(([name, legal]) => name !== legal);
    const changes = renamed.map(([name, legal]) => `"${name}" to ${legal}`).join(', ');
    this.copies = new CopyWriter(this);
    if (changes) this.notes.add(`These names are not legal in SPNP, and were changed: ${changes}.`);

    const integers = new Map(model.parameters.map(({ name, integer }) => [name, integer]));
    this.vocabulary = {
      parameter: (name) => (integers.has(name) ? primary(this.identifier(name), integers.get(name)) : undefined),
      element: (name) => (this.copies.isSingle(name) ? this.quoted(name) : undefined),
      overCopies: (node, real) => this.copies.write(node, real),
      function: (name) => {
        const symbol = this.code.unit.functions.find((other) => other.definition && other.name === name);
        return symbol && { text: this.identifier(name), isInteger: symbol.type.result.kind === 'integer' };
      },
    };
    this.expressions = new ExpressionWriter(this.vocabulary);
  }

  identifier(name: string): string {
    return this.identifiers.get(name) ?? name;
  }

  /** What a place or a transition, or one particular copy of it, is called in the file. */
  element(name: string): string {
    const copy = splitCopyName(name).find(({ drawn }) => this.elements.has(drawn));
    return this.elements.get(name) ?? (copy ? [this.elements.get(copy.drawn), ...copy.indices].join('_') : name);
  }

  /** The C string that names a place or a transition. */
  quoted(name: string): string {
    return this.copies.name(name);
  }

  /** Whether its value is the same in every marking. */
  isConstant(expression: ExpressionNode): boolean {
    return !nodesOf(expression).some(
      (node) => node.kind === 'reference' || (node.kind === 'call' && this.code.functions.has(node.name)),
    );
  }

  real(expression: ExpressionNode): string {
    const code = this.expressions.write(expression);
    return expression.kind === 'number' ? asReal(code).text : code.text;
  }

  integer(expression: ExpressionNode): string {
    return asInteger(this.expressions.write(expression, false)).text;
  }

  /** The name of a function of the marking that gives the expression's value, as a real, a count or a truth value. */
  functionFor(kind: 'real' | 'integer' | 'test', wanted: string, expression: ExpressionNode): string {
    const type = kind === 'real' ? 'double' : 'int';
    const own =
      expression.kind === 'call' && expression.args.length === 0 ? this.code.functions.get(expression.name) : undefined;
    if (own?.signature.startsWith(`${type} `)) return this.identifier(own.name);

    return this.copies.function(type, wanted, () =>
      kind === 'test' ? this.expressions.test(expression) : this[kind](expression),
    );
  }

  /** The name of a function with this body. Equal functions are written once. */
  define(type: string, wanted: string, parameters: string, body: string[]): string {
    const key = `${type} ${parameters} ${body.join()}`;
    const known = this.functions.get(key);
    if (known) return known;
    const name = this.pool.take(toIdentifier(wanted.replace(/[^\p{L}\p{N}_]+$/u, '')).slice(0, 40));
    const head = `${type} ${name}(${parameters})`;
    const line = `${head} { ${body.join(' ')} }`;
    this.functions.set(key, name);
    this.definitions.push(body.length === 1 && line.length <= 110 ? line : definition(head, body));
    return name;
  }

  /** The functions that have been made since this was last called. */
  takeFunctions(): string {
    return this.definitions.splice(0).join('\n');
  }
}

/** A blank line stands between groups of statements. */
export function definition(head: string, ...groups: string[][]): string {
  const body = groups.filter((group) => group.length > 0).map((group) => group.join('\n').replace(/^(?=.)/gm, '  '));
  return body.length === 0 ? `${head} {}` : `${head} {\n${body.join('\n\n')}\n}`;
}

export const statement = (name: string, ...args: (string | number)[]): string => `${name}(${args.join(', ')});`;
