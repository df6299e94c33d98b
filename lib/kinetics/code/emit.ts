import { CELL_BYTES, encode } from "./encode";
import { instructionsOf } from "./instructions";
import type { Block, Executable, Program } from "./program";
import { constant, encodeModule, IMPORTS, OPCODE, simd, unsigned, VALUE_TYPE } from "./wasm";

interface Memory {
  buffer: ArrayBuffer;
}

// Node has this global, but its types come only with the browser's.
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => Memory;
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, () => void> };
};

const PAGE_BYTES = 65_536;
const ARENA_PAGES = 128;
/** Some virtual machines hide the processor's SIMD instructions. */
const HAS_SIMD = WebAssembly.validate(
  encodeModule([{ locals: [VALUE_TYPE.v128], code: [...constant(0), ...simd("splat"), OPCODE.localSet, 0] }], 1),
);

let arena: { memory: Memory; used: number } | undefined;

/** Programs share large memories, because each memory reserves gigabytes of address space. */
function allocate(bytes: number): { memory: Memory; offset: number } {
  if (!arena || arena.used + bytes > arena.memory.buffer.byteLength) {
    const pages = Math.max(ARENA_PAGES, Math.ceil(bytes / PAGE_BYTES));
    arena = { memory: new WebAssembly.Memory({ initial: pages, maximum: pages }), used: 0 };
  }
  arena.used += bytes;
  return { memory: arena.memory, offset: arena.used - bytes };
}

/** Turns a program into WebAssembly, which can do nothing but arithmetic on its memory. */
export function emit<Name extends string>({ memorySize, routines, prepared }: Program<Name>): Executable<Name> {
  const blocks = [...new Set(Object.values<Block[]>(routines).flat())];
  // An even number of cells keeps the next program's pairs aligned.
  const { memory, offset } = allocate(CELL_BYTES * (memorySize + (memorySize % 2)));
  const functions = blocks.map((block) =>
    encode(instructionsOf(block, routines.prepare.includes(block) ? new Map() : prepared), offset, HAS_SIMD),
  );
  for (const [exportAs, parts] of Object.entries<Block[]>(routines)) {
    const code = parts.flatMap((block) => [OPCODE.call, ...unsigned(IMPORTS.length + blocks.indexOf(block))]);
    functions.push({ locals: [], code, exportAs });
  }
  const module = new WebAssembly.Module(encodeModule(functions, memory.buffer.byteLength / PAGE_BYTES));
  const { exports } = new WebAssembly.Instance(module, { math: Math, host: { memory } });
  return { memory: new Float64Array(memory.buffer, offset, memorySize), run: exports as Executable<Name>["run"] };
}
