// The six batches of Pocquet et al. 2016, Table 1, from the file that the data node offers as an example.
import { join } from "node:path";
import type { Experiment } from "../reactor/experiment";
import file from "./pocquet-2016.json";

export const POCQUET_FILE = join(__dirname, "pocquet-2016.json");

/** They run on any model with AOB. Sigma is the uncertainty that the paper states: 10 % for N2O, 20 % for NO. */
export const POCQUET_BATCHES = file.experiments as readonly Experiment[];

/** Emission factors are the measured ones, in % of the ammonium removed. */
export const POCQUET_TABLE = file.experiments.map(({ inputs, initial, observations }) => ({
  pH: inputs.pH,
  nitrite: initial.S_NO2,
  EF_N2O: observations.EF_N2O.values[0],
  EF_NO: observations.EF_NO.values[0],
}));
