// The few parts of the WebAssembly binary format that straight-line arithmetic needs.

export const OPCODE = {
  end: 0x0b,
  call: 0x10,
  localGet: 0x20,
  localSet: 0x21,
  load: 0x2b,
  store: 0x39,
  i32Const: 0x41,
  f64Const: 0x44,
  greaterOrEqual: 0x66,
  abs: 0x99,
  sqrt: 0x9f,
  add: 0xa0,
  subtract: 0xa1,
  multiply: 0xa2,
  divide: 0xa3,
  min: 0xa4,
  max: 0xa5,
  fromInteger: 0xb7,
} as const;

/** On two numbers at once. `max` gives its first operand unless the second is larger. */
const SIMD_OPCODE = {
  load: 0x00,
  loadSplat: 0x0a,
  store: 0x0b,
  shuffle: 0x0d,
  splat: 0x14,
  extractLane: 0x21,
  replaceLane: 0x22,
  greaterOrEqual: 0x4c,
  and: 0x4e,
  loadLane: 0x57,
  abs: 0xec,
  add: 0xf0,
  subtract: 0xf1,
  multiply: 0xf2,
  divide: 0xf3,
  max: 0xf7,
} as const;

export const simd = (name: keyof typeof SIMD_OPCODE): number[] => [0xfd, ...unsigned(SIMD_OPCODE[name])];

/** Functions that WebAssembly lacks, taken from Math. They come first among a module's functions. */
export const IMPORTS = ["exp", "log", "sin", "cos", "atan", "tanh", "pow"] as const;

export const VALUE_TYPE = { f64: 0x7c, v128: 0x7b } as const;
const F64 = VALUE_TYPE.f64;
const SECTION = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const KIND = { function: 0, memory: 2 };
const TYPE = { routine: 0, unary: 1, binary: 2 };

export interface WasmFunction {
  /** The type of each. */
  locals: number[];
  code: number[];
  exportAs?: string;
}

/** Unsigned LEB128. */
export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

const scratch = new DataView(new ArrayBuffer(8));

export function constant(value: number): number[] {
  scratch.setFloat64(0, value, true);
  return [OPCODE.f64Const, ...new Uint8Array(scratch.buffer)];
}

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const list = (items: number[][]): number[] => unsigned(items.length).concat(...items);
const text = (name: string): number[] => sized([...Buffer.from(name)]);
const section = (id: number, items: number[][]): number[] => [id].concat(sized(list(items)));
const signature = (inputs: number[], outputs: number[]): number[] => [0x60, ...sized(inputs), ...sized(outputs)];

/** A module of functions without arguments, which imports `math.*` and `host.memory` of at least `pages`. */
export function encodeModule(functions: readonly WasmFunction[], pages: number): Uint8Array {
  const imports = IMPORTS.map((name) => [
    ...text("math"),
    ...text(name),
    KIND.function,
    name === "pow" ? TYPE.binary : TYPE.unary,
  ]);
  const exported = functions.flatMap(({ exportAs }, index) =>
    exportAs ? [[...text(exportAs), KIND.function, ...unsigned(IMPORTS.length + index)]] : [],
  );
  const bodies = functions.map(({ locals, code }) =>
    sized(
      unsigned(locals.length).concat(
        locals.flatMap((type) => [1, type]),
        code,
        OPCODE.end,
      ),
    ),
  );
  const magicAndVersion = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  return Uint8Array.from(
    magicAndVersion.concat(
      section(SECTION.types, [signature([], []), signature([F64], [F64]), signature([F64, F64], [F64])]),
      section(SECTION.imports, [...imports, [...text("host"), ...text("memory"), KIND.memory, 0, ...unsigned(pages)]]),
      section(
        SECTION.functions,
        functions.map(() => [TYPE.routine]),
      ),
      section(SECTION.exports, exported),
      section(SECTION.code, bodies),
    ),
  );
}
