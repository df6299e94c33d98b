import { InputError } from "../../base/errors";
import { TINY, type Operation, type Term } from "./graph";
import type { Instruction } from "./instructions";
import { constant, IMPORTS, OPCODE, simd, unsigned, VALUE_TYPE, type WasmFunction } from "./wasm";

export const CELL_BYTES = 8;
/** WebAssembly's own limit for one function. */
const MOST_LOCALS = 50_000;
const ALIGNMENT = 3;
const BASE = [OPCODE.i32Const, 0];

function scalarCode(operation: Operation, operands: number[]): number[] {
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

const both = (value: number): number[] => [...constant(value), ...simd("splat")];

function simdCode(operation: Operation, operands: number[]): number[] {
  switch (operation) {
    case "step":
      return [...operands, ...both(0), ...simd("greaterOrEqual"), ...both(1), ...simd("and")];
    case "add":
    case "subtract":
    case "multiply":
    case "divide":
    case "abs":
    case "max":
      return [...operands, ...simd(operation)];
    default:
      throw new Error(`There is no ${operation} for pairs.`);
  }
}

/** Writes one function. Without SIMD a pair takes two locals, and gives the same numbers. */
class Encoder {
  readonly code: number[] = [];
  readonly locals: number[] = [];
  private readonly localOf = new Map<Term, number>();

  constructor(
    private readonly offset: number,
    private readonly hasSimd: boolean,
  ) {}

  add(instruction: Instruction): void {
    const { term } = instruction;
    if (term.isPair && this.hasSimd) return void this.code.push(...this.atOnce(instruction));
    for (const lane of term.isPair ? [0, 1] : [0]) this.code.push(...this.oneLane(instruction, lane));
  }

  private oneLane(instruction: Instruction, lane: number): number[] {
    const { term } = instruction;
    if (instruction.action === "store") {
      return [...BASE, ...this.get(term, lane), OPCODE.store, ...this.at(instruction.place + lane)];
    }
    const value =
      instruction.action === "load"
        ? [...BASE, OPCODE.load, ...this.at(instruction.places[lane])]
        : this.computeLane(term, lane);
    return [...value, ...this.set(term, lane)];
  }

  private computeLane({ kind, value, operands }: Term, lane: number): number[] {
    if (kind === "number" || kind === "cell") return [];
    if (kind === "pair") return this.get(operands[lane]);
    if (kind !== "lane") {
      const inputs = operands.flatMap((operand) => this.get(operand, lane));
      return scalarCode(kind, inputs);
    }
    return this.hasSimd ? [...this.get(operands[0]), ...simd("extractLane"), value] : this.get(operands[0], value);
  }

  private atOnce(instruction: Instruction): number[] {
    const { term } = instruction;
    if (instruction.action === "store") {
      return [...BASE, ...this.get(term), ...simd("store"), ...this.at(instruction.place)];
    }
    const value = instruction.action === "load" ? this.loadPair(instruction.places, term) : this.computePair(term);
    return [...value, ...this.set(term)];
  }

  private loadPair([low, high]: number[], term: Term): number[] {
    // One load of two cells that were stored one by one would stall the processor.
    if (high === low + 1 && !(term.kind === "pair" && term.varies)) return [...BASE, ...simd("load"), ...this.at(low)];
    const first = [...BASE, ...simd("loadSplat"), ...this.at(low)];
    return high === low ? first : [...BASE, ...first, ...simd("loadLane"), ...this.at(high), 1];
  }

  private computePair({ kind, value, operands }: Term): number[] {
    const [a, b = []] = operands.map((operand) => this.get(operand));
    if (kind === "number" || kind === "cell") return [];
    if (kind === "lane") {
      const bytes = Array.from({ length: 2 * CELL_BYTES }, (_, k) => CELL_BYTES * value + (k % CELL_BYTES));
      return [...a, ...a, ...simd("shuffle"), ...bytes];
    }
    if (kind !== "pair") return simdCode(kind, [...a, ...b]);
    return [...a, ...simd("splat"), ...(operands[0] === operands[1] ? [] : [...b, ...simd("replaceLane"), 1])];
  }

  private at(place: number): number[] {
    return [ALIGNMENT, ...unsigned(this.offset + CELL_BYTES * place)];
  }

  private get(term: Term, lane = 0): number[] {
    return term.kind === "number" ? constant(term.value) : [OPCODE.localGet, ...unsigned(this.local(term) + lane)];
  }

  private set(term: Term, lane = 0): number[] {
    return [OPCODE.localSet, ...unsigned(this.local(term) + lane)];
  }

  private local(term: Term): number {
    const known = this.localOf.get(term);
    if (known !== undefined) return known;
    const index = this.locals.length;
    const { f64, v128 } = VALUE_TYPE;
    if (this.locals.push(...(term.isPair ? (this.hasSimd ? [v128] : [f64, f64]) : [f64])) > MOST_LOCALS) {
      throw new InputError("model", `is too large: one step needs more than ${MOST_LOCALS} operations at once`);
    }
    this.localOf.set(term, index);
    return index;
  }
}

/** `offset` is the byte at which the program's memory starts. */
export function encode(instructions: readonly Instruction[], offset: number, hasSimd: boolean): WasmFunction {
  const encoder = new Encoder(offset, hasSimd);
  for (const instruction of instructions) encoder.add(instruction);
  return { locals: encoder.locals, code: encoder.code };
}
