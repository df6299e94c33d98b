import { Graph, type Term } from "../../../kinetics/code/graph";
import type { Model } from "../../../kinetics/model";
import type { Lane } from "../lane";
import type { StateKind } from "../solver/system";

/** Concentrations by name: the model's components, and the parts of NO and N2O that each pathway made. */
export type Stream = ReadonlyMap<string, Term>;

export interface LaneState {
  /** Such as `S_NH in "tank 2"`. */
  name: string;
  kind: StateKind;
  cell: Term;
  slope: Term;
  /** What it holds, if it is a concentration, and the settler's layer from the top, if it is in one. */
  species?: string;
  layer?: number;
}

/** A term that must not be negative, and what is wrong if it is. */
export interface Guard {
  term: Term;
  path: string;
  reason: (shortfall: string) => string;
}

/** The settings and states of one lane's equations. Of `lane` only the structure may be read; its numbers are signals. */
export class LaneScope {
  readonly graph = new Graph();
  readonly time = this.graph.cells(1)[0];
  /** Parameters, then signals, then the slopes of the signals. */
  readonly settings: Term[];
  readonly states: LaneState[] = [];
  readonly guards: Guard[] = [];
  private readonly signals = new Map<string, Term>();

  constructor(
    readonly model: Model,
    readonly lane: Lane,
    signals: readonly { path: string; ramps: boolean }[],
  ) {
    const g = this.graph;
    const first = model.parameters.size;
    this.settings = g.cells(first + 2 * signals.length, false);
    signals.forEach(({ path, ramps }, index) => {
      const [value, slope] = [this.settings[first + index], this.settings[first + signals.length + index]];
      this.signals.set(path, ramps ? g.add(value, g.multiply(slope, this.time)) : value);
    });
  }

  has(path: string): boolean {
    return this.signals.has(path);
  }

  signal(path: string, otherwise = this.graph.zero): Term {
    return this.signals.get(path) ?? otherwise;
  }

  addState(name: string, kind: StateKind, place: Pick<LaneState, "species" | "layer"> = {}): LaneState {
    const state = { name, kind, cell: this.graph.cells(1)[0], slope: this.graph.zero, ...place };
    this.states.push(state);
    return state;
  }

  /** Zero for a species that the stream lacks. */
  in(stream: Stream, name: string): Term {
    return stream.get(name) ?? this.graph.zero;
  }

  /** Σ weight · concentration. */
  weighted(stream: Stream, weights: Stream): Term {
    return this.graph.sum([...weights].map(([name, weight]) => this.graph.multiply(weight, this.in(stream, name))));
  }

  times(factor: number, ...terms: Term[]): Term {
    return this.graph.product(this.graph.number(factor), ...terms);
  }

  between(term: Term, least: Term, most: Term): Term {
    return this.graph.apply("min", most, this.graph.apply("max", term, least));
  }
}
