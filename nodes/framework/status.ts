import type { Node, NodeStatus } from "node-red";
import { RepeatCounter } from "../../lib/base/repeats";

const LOOKS = {
  good: { fill: "green", shape: "dot" },
  busy: { fill: "blue", shape: "dot" },
  waiting: { fill: "grey", shape: "ring" },
  warning: { fill: "yellow", shape: "dot" },
  error: { fill: "red", shape: "ring" },
} as const;
export type Tone = keyof typeof LOOKS;

const LONGEST_TEXT = 60;
const LEAST_GAP_MS = 200;

/** The line under a node and its warnings, thinned out so that a fast stream cannot flood the editor. */
export class StatusLine {
  private shown?: Tone;
  private isHeld = false;
  private pending?: NodeStatus;
  private timer?: NodeJS.Timeout;
  private readonly repeats = new RepeatCounter();

  constructor(private readonly node: Node) {}

  get tone(): Tone | undefined {
    return this.shown;
  }

  /** A change of tone shows at once. Within one tone, the latest text shows a few times a second. */
  show(tone: Tone, text: string): void {
    if (this.isHeld) return;
    this.pending = { ...LOOKS[tone], text: text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text };
    if (tone === this.shown && this.timer) return;
    this.shown = tone;
    this.flush();
  }

  /** Shows an alarm, and nothing else until it is called with none. */
  hold(alarm?: string): void {
    if (alarm === undefined && !this.isHeld) return;
    this.isHeld = false;
    if (alarm === undefined) this.clear();
    else this.show("error", alarm);
    this.isHeld = alarm !== undefined;
  }

  clear(): void {
    if (this.isHeld) return;
    clearTimeout(this.timer);
    this.shown = this.pending = this.timer = undefined;
    this.node.status({});
  }

  /** Logs `text`. Its repeats are counted. */
  warn(text: string): void {
    const line = this.repeats.add(text, Date.now());
    if (line !== undefined) this.node.warn(line);
  }

  private flush(): void {
    clearTimeout(this.timer);
    const status = this.pending;
    this.pending = undefined;
    this.timer = status && setTimeout(() => this.flush(), LEAST_GAP_MS).unref();
    if (status) this.node.status(status);
  }
}
