import { ModelError } from '../../lang/model-error.ts';
import { accountFor, type Tag } from '../xml/read.ts';
import { uniqueNames } from './names.ts';
import { listOf, type Notes } from './notes.ts';

/** The net that was asked for cannot be read, but these others in the file may be. */
export class NetChoiceError extends ModelError {
  readonly nets: string[];

  constructor(message: string, nets: string[]) {
    super(nets.length > 0 ? `${message} The nets that can be read: ${listOf(nets)}.` : message);
    this.nets = nets;
  }
}

interface Candidate {
  net: Tag;
  name: string;
  /** Why it is a coloured net, if it is one in a notation that is not read. */
  colours?: string;
  /** The nets that it is made from. */
  parts?: Tag[];
}

/** Picks the wanted net of a file, or else the usual one or its first. `nets` names those that can be read, if the file has several. */
export function chooseNet(
  candidates: Candidate[],
  wanted: string | undefined,
  notes: Notes,
  usual = candidates[0]?.net,
): { net: Tag; name: string; nets?: string[] } {
  if (candidates.length === 0) throw new ModelError('The file holds no net.');
  const names = uniqueNames(candidates.map(({ name }) => name));
  const readable = names.filter((_, index) => candidates[index].colours === undefined);
  const index = wanted === undefined ? candidates.findIndex(({ net }) => net === usual) : names.indexOf(wanted);
  if (index < 0) throw new NetChoiceError(`The file has no net called "${wanted}".`, readable);
  const [{ net, colours, parts = [] }, name] = [candidates[index], names[index]];
  if (colours !== undefined)
    throw new NetChoiceError(
      `"${name}" is a coloured net: ${colours}. This tool's colours are not read, so unfold it there, or export it as a symmetric net in PNML.`,
      readable,
    );
  candidates.forEach((other, at) => {
    if (other.net === net || parts.includes(other.net)) return;
    notes.add(`Read the net "${name}", and not the file's others`, names[at]);
    accountFor([other.net]);
  });
  return { net, name, nets: names.length > 1 ? readable : undefined };
}
