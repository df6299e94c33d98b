import { InputError } from "../../base/errors";
import { termsUnder, TINY, type Operation, type Term } from "./graph";
import type { Block, Executable, Program } from "./program";
import { constant, encodeModule, IMPORTS, OPCODE, unsigned, type WasmFunction } from "./wasm";

interface Memory {
  buffer: ArrayBuffer;
}

// Node has this global, but its types come only with the browser's.
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, () => void> };
};

const CELL_BYTES = 8;
const PAGE_BYTES = 65_536;
const ARENA_PAGES = 128;
/** WebAssembly's own limit for one function. */
const MOST_LOCALS = 50_000;
const ALIGNMENT = 3;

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

function instructions(operation: Operation, operands: number[]): number[] {
  switch (operation) {
    case "reciprocal":
      return [...constant(1), ...operands, ...constant(TINY), OPCODE.add, OPCODE.divide];
    case "step":
      return [...operands, ...constant(0), OPCODE.greaterOrEqual, OPCODE.fromInteger];
    case "exp":
    case "log":
    case "sin":
    case "cos":
    case "atan":
    case "tanh":
    case "pow":
      return [...operands, OPCODE.call, IMPORTS.indexOf(operation)];
    default:
      return [...operands, OPCODE[operation]];
  }
}

/** `prepared` names the terms that are read from a cell and not computed. */
function emitBlock(block: Block, offset: number, prepared: ReadonlyMap<Term, Term>): WasmFunction {
  const code: number[] = [];
  const locals = new Map<Term, number>();
  const place = (cell: Term): number[] => [ALIGNMENT, ...unsigned(offset + CELL_BYTES * cell.value)];
  const read = (term: Term): number[] =>
    term.kind === "number" ? constant(term.value) : [OPCODE.localGet, ...unsigned(locals.get(term) ?? NaN)];

  function compute(root: Term): void {
    for (const term of termsUnder([root], (under) => prepared.has(under) || locals.has(under))) {
      const source = prepared.get(term) ?? term;
      if (source.kind === "number" || locals.has(term)) continue;
      if (source.kind === "cell") code.push(OPCODE.i32Const, 0, OPCODE.load, ...place(source));
      else code.push(...instructions(source.kind, term.operands.flatMap(read)));
      code.push(OPCODE.localSet, ...unsigned(locals.size));
      locals.set(term, locals.size);
    }
  }

  const needed = new Set(
    termsUnder(
      block.map(([, value]) => value),
      (term) => prepared.has(term),
    ),
  );
  if (needed.size > MOST_LOCALS) {
    throw new InputError("model", `is too large: one step needs more than ${MOST_LOCALS} operations at once`);
  }
  for (const [cell, value] of block) {
    compute(value);
    // Storing at once frees a register, so the old content is read first if it is still needed.
    if (needed.has(cell)) compute(cell);
    code.push(OPCODE.i32Const, 0, ...read(value), OPCODE.store, ...place(cell));
  }
  return { locals: locals.size, code };
}

/** Turns a program into WebAssembly, which can do nothing but arithmetic on its memory. */
export function emit<Name extends string>({ memorySize, routines, prepared }: Program<Name>): Executable<Name> {
  const { memory, offset } = allocate(memorySize * CELL_BYTES);
  const blocks = [...new Set(Object.values<Block[]>(routines).flat())];
  const functions = blocks.map((block) =>
    emitBlock(block, offset, routines.prepare.includes(block) ? new Map() : prepared),
  );
  for (const [exportAs, parts] of Object.entries<Block[]>(routines)) {
    const code = parts.flatMap((block) => [OPCODE.call, ...unsigned(IMPORTS.length + blocks.indexOf(block))]);
    functions.push({ locals: 0, code, exportAs });
  }
  const module = new WebAssembly.Module(encodeModule(functions));
  const { exports } = new WebAssembly.Instance(module, { math: Math, host: { memory } });
  return { memory: new Float64Array(memory.buffer, offset, memorySize), run: exports as Executable<Name>["run"] };
}
