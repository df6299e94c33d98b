import { aobE, aobF } from "./aob/electron-carriers";
import { aobB, aobB1 } from "./aob/one-step";
import { twoPathway } from "./aob/two-pathway";
import { aobA, aobA1, aobC, aobD } from "./aob/via-hydroxylamine";
import { asmN2o } from "./asm-n2o";
import { asm1 } from "./asm1";
import { asm3TwoStep } from "./asm3";
import { circuitM1, circuitM2 } from "./denitrification/circuit";
import { ohoA, ohoB } from "./denitrification/oho";
import type { BuiltIn } from "./kit/built-in";
import { ndha } from "./ndha";
import { ndhaAob } from "./ndha/aob";
import { decay } from "./ndha/decay";
import { aerobicHeterotrophs, ndhaDenitrification } from "./ndha/heterotrophs";
import { nob } from "./ndha/nob";

const WHOLE = [ndha, asm3TwoStep, asm1, asmN2o];
const AOB = [twoPathway, aobA, aobA1, aobB, aobB1, aobC, aobD, aobE, aobF, ndhaAob];
const DENITRIFICATION = [ohoA, ohoB, circuitM1, circuitM2, ndhaDenitrification];

/** Every built-in by its id, in the order that the editor lists them. */
export const LIBRARY: ReadonlyMap<string, BuiltIn> = new Map(
  [...WHOLE, ...AOB, ...DENITRIFICATION, nob, aerobicHeterotrophs, decay].map((builtIn) => [
    builtIn.definition.id,
    builtIn,
  ]),
);
