import { ModelError } from '../../lang/model-error.ts';
// oxlint-disable-next-line import/default -- the build replaces this module
import code from './assembly/kernels.ts?assemblyscript';
// oxlint-disable-next-line import/default -- and this one
import sharedCode from './assembly/kernels.ts?assemblyscript-shared';
import { SweepWorker } from './sweep-worker/client.ts';
import { MOST_RUNS, runInPieces, type RangeKernel, type StateRange } from './sweep-worker/protocol.ts';

const PAGE_BYTES = 1 << 16;
const MOST_PAGES = 1 << 16;
const POOLED_BYTES = 1 << 24;
/** Covers the alignment of a few dozen arrays, and the word that a vector instruction may read past the last. */
const SLACK_BYTES = 1 << 12;

/** The exports of the files in assembly. An array is passed as its `byteOffset`. */
interface Kernels {
  relax: RangeKernel;
  extrapolate: RangeKernel;
  jump: RangeKernel;
  fillSlices: RangeKernel;
  jumpBySlices: RangeKernel;
  mix: RangeKernel;
  relaxBlocks: RangeKernel;
  jumpBlocks: RangeKernel;
  addProduct(to: number, left: number, right: number, size: number): void;
  eliminate(front: number, size: number, pivots: number): void;
}

interface ArrayType<Array> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Array;
  BYTES_PER_ELEMENT: number;
}

const compiled = new Map<string, WebAssembly.Module>();
let pooled: Workspace | undefined;
const byBuffer = new WeakMap<ArrayBufferLike, Workspace>();

/** A WebAssembly memory, handed out like a stack. It never grows, since that would detach every view of it. */
export class Workspace {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  private readonly sweepWorker?: SweepWorker;
  /** Address 0 stands for "no array". */
  private top = 16;

  /** With `shared`, the memory is shared with a second thread, which first faults in so many bytes of it. */
  constructor(bytes: number, shared?: { touch: number }) {
    const memory = reserve(Math.ceil((bytes + 2 * SLACK_BYTES) / PAGE_BYTES), shared !== undefined);
    const module = compile(shared ? sharedCode : code);
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    this.kernels = exports as unknown as Kernels;
    this.sweepWorker = shared && new SweepWorker(module, memory, Object.values(exports) as RangeKernel[], shared.touch);
    this.buffer = memory.buffer;
    byBuffer.set(this.buffer, this);
  }

  /** It holds zeros only if this part of the memory is new. */
  allocate<Array>(Type: ArrayType<Array>, length: number): Array {
    const array = new Type(this.buffer, this.top, length);
    this.top += Math.ceil((length * Type.BYTES_PER_ELEMENT) / 16) * 16;
    return array;
  }

  zeros(length: number): Float64Array {
    return this.allocate(Float64Array, length).fill(0);
  }

  /** The address of an array, which is copied in unless it is here already. */
  place({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    if (buffer === this.buffer) return byteOffset;
    const copy = this.allocate(Uint8Array, byteLength);
    copy.set(new Uint8Array(buffer, byteOffset, byteLength));
    return copy.byteOffset;
  }

  /** Calls a kernel on runs of states that do not depend on each other, and gives its largest result. */
  run(kernel: RangeKernel, runs: StateRange[], rest: number[]): number {
    if (runs.length > 1 && this.sweepWorker) return this.sweepWorker.share(kernel, runs, rest);
    return runs.reduce((largest, run) => Math.max(largest, runInPieces(kernel, run, rest)), 0);
  }

  /** `run` on so many states, of which none depends on another. */
  runOnAll(kernel: RangeKernel, size: number, rest: number[]): number {
    if (!this.sweepWorker) return runInPieces(kernel, { first: 0, end: size }, rest);
    const boundary = (at: number): number => Math.floor((size * at) / MOST_RUNS);
    const runs = Array.from({ length: MOST_RUNS }, (_, at) => ({ first: boundary(at), end: boundary(at + 1) }));
    return this.run(kernel, runs, rest);
  }

  hasRoom(bytes: number): boolean {
    return this.top + bytes + SLACK_BYTES <= this.buffer.byteLength;
  }

  /** Runs `work`, and takes back what it allocated. */
  lend<Result>(work: (workspace: Workspace) => Result): Result {
    const { top } = this;
    try {
      return work(this);
    } finally {
      this.top = top;
    }
  }
}

function compile(base64: string): WebAssembly.Module {
  const module =
    compiled.get(base64) ??
    new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
  compiled.set(base64, module);
  return module;
}

function reserve(pages: number, isShared: boolean): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: isShared });
  } catch {
    const why = pages > MOST_PAGES ? 'more than WebAssembly can address' : 'which this machine would not give';
    const megabytes = Math.round((pages * PAGE_BYTES) / 1e6);
    throw new ModelError(`The solver needs ${megabytes} MB in one piece, ${why}.`, { code: 'limit-exceeded' });
  }
}

/** Lends room for so many numbers, and to `place` the arrays. What is allocated must not outlive the call. */
export function withWorkspace<Result>(
  numbers: number,
  arrays: ArrayBufferView[],
  work: (workspace: Workspace) => Result,
): Result {
  const home = byBuffer.get(arrays[0]?.buffer);
  if (home?.hasRoom(8 * numbers)) return home.lend(work);
  const bytes = arrays.reduce((total, array) => total + array.byteLength, 8 * numbers);
  pooled ??= new Workspace(POOLED_BYTES);
  return (pooled.hasRoom(bytes) ? pooled : new Workspace(bytes)).lend(work);
}
