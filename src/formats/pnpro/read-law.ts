import type { Transition } from '../../model/schema.ts';
import type { Formula } from './parse-expression.ts';

type Timing = Pick<Transition, 'law' | 'arguments'>;

/** The law of a general transition, whose `delay` is a density. Undefined if it is none of ours. */
export function lawOfDensity(density: Formula, text: (formula: Formula) => string): Timing | undefined {
  if (density.kind !== 'call' || !/^[A-Z]/.test(density.name)) return undefined;
  const [a, b] = density.args;
  switch (`${density.name}/${density.args.length}`) {
    case 'I/1':
      return { law: 'deterministic', arguments: { delay: text(a) } };
    case 'Uniform/2':
      return { law: 'uniform', arguments: { low: text(a), high: text(b) } };
    case 'Erlang/2':
      return { law: 'erlang', arguments: { rate: text(a), phases: text(b) } };
    case 'Pareto/2':
      return { law: 'pareto', arguments: { scale: text(a), alpha: text(b) } };
    case 'Triangular/2': {
      const sum: Formula = { kind: 'call', name: '+', args: [a, b] };
      const mode = text({ kind: 'call', name: '/', args: [sum, { kind: 'number', text: '2' }] });
      return { law: 'triangular', arguments: { low: text(a), mode, high: text(b) } };
    }
    default:
      return undefined;
  }
}
