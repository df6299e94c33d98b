import { z } from "zod";
import { namedValues } from "../base/check";

export const MODEL_LIMITS = { components: 60, parameters: 400, variables: 200, processes: 150 } as const;
export const PATHWAYS = ["NN", "ND", "HD", "abiotic"] as const;
export type Pathway = (typeof PATHWAYS)[number];
export const ORIGINS = ["published", "second-hand", "fitted here", "assumed"] as const;

/** A number, or mathematics as text. */
export const expressionSchema = z.union([z.number(), z.string()]);
export type Expression = z.infer<typeof expressionSchema>;

const text = z.string().max(2000);

const componentSchema = z.strictObject({
  unit: text.optional(),
  description: text.optional(),
  /** g COD per unit, for the continuity check. */
  cod: expressionSchema.optional(),
  /** g N per unit, for the continuity check. */
  nitrogen: expressionSchema.optional(),
  /** Stays behind when clear water is drawn. By default, true for names that start with X_. */
  particulate: z.boolean().optional(),
  /** May go below zero, as a running balance can. */
  signed: z.boolean().optional(),
  /** The start value where an experiment gives none: an expression of parameters. */
  initial: expressionSchema.optional(),
});

const parameterSchema = z.strictObject({
  /** At 20 °C. */
  value: z.number(),
  unit: text.optional(),
  description: text.optional(),
  /** Scales the value by exp(theta · (T − 20)). */
  theta: z.number().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  /** 1, 2 and 3 stand for ±10, ±25 and ±50 %. */
  uncertaintyClass: z.literal([1, 2, 3]).optional(),
  origin: z.enum(ORIGINS).optional(),
  source: text.optional(),
});

const processSchema = z.strictObject({
  id: z.string(),
  description: text.optional(),
  /** Per day. */
  rate: expressionSchema,
  stoichiometry: namedValues(expressionSchema),
  /**
   * Labels the traced components that this process makes. Without a label they take
   * the labels of the traced component that the process consumes.
   */
  pathway: z.enum(PATHWAYS).optional(),
  /** Why this row is known not to close a balance. */
  imbalance: z.strictObject({ cod: text.optional(), nitrogen: text.optional() }).optional(),
});

export const modelDefinitionSchema = z.strictObject({
  format: z.literal(1),
  id: z.string().min(1).max(200),
  name: text.optional(),
  description: text.optional(),
  source: text.optional(),
  components: namedValues(componentSchema),
  parameters: namedValues(parameterSchema).optional(),
  variables: namedValues(expressionSchema).optional(),
  processes: z.array(processSchema).max(MODEL_LIMITS.processes),
  /** Intermediates, such as S_NO, that carry pathway labels on to S_N2O. S_N2O itself is always traced. */
  traced: z.array(z.string()).optional(),
});

export type ComponentDefinition = z.infer<typeof componentSchema>;
export type ParameterDefinition = z.infer<typeof parameterSchema>;
export type ProcessDefinition = z.infer<typeof processSchema>;
/** A Gujer matrix as plain data. */
export type ModelDefinition = z.infer<typeof modelDefinitionSchema>;
