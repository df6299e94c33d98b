// Files to start from: an empty template, and a generated year.
import { DAY, formatTime, HOUR, MINUTE } from "../../../lib/measures/time-zone";

const HEADINGS =
  "Time,Reactor,DO [mg/L],NH4-N [mgN/L],Air flow [m3/h],Temperature [°C],Total nitrogen load [kgN/h],N2O emission [kgN/h]";
/** Without the byte-order mark, Excel misreads the degree sign. */
export const TEMPLATE = `\ufeff${HEADINGS}\r\n`;
export const SAMPLE_NAME = "generated-sample-plant.csv";

/** The sample's reactors say what they are, so that it is known under any file name, and in every result. */
export const isGenerated = (reactor: string): boolean => reactor.startsWith("Generated lane");

/** Two lanes over 2024, made of sine waves and no model. The second has the analyser one week in three. */
export function sampleFile(): string {
  const lines: string[] = [];
  const start = Date.UTC(2024, 0);
  for (let time = start; time < Date.UTC(2025, 0); time += 30 * MINUTE) {
    const wave = (period: number, phase = 0): number => Math.sin(2 * Math.PI * ((time - start) / period + phase));
    const day = (time - start) / DAY;
    for (const lane of [1, 2]) {
      const load = 1 + 0.3 * wave(DAY, 0.6) + 0.1 * wave(9.3 * DAY) + 0.05 * wave(1.7 * HOUR, lane / 3);
      const season = 0.3 + Math.exp(-(((day - 95) / 45) ** 2)) + 0.08 * wave(23 * DAY);
      const oxygen = 2.8 - 0.9 * load + 0.1 * wave(2.3 * HOUR);
      const temperature = 15 + 5 * wave(366 * DAY, 0.67) + 0.3 * wave(DAY);
      const emission = (0.26 - 0.03 * lane) * season * load ** 2;
      const isMeasured = lane === 1 || day % 21 < 7;
      const cells = [oxygen, 2.5 * load ** 2, 1800 * load, temperature, 18 * load].map((value) => value.toFixed(2));
      lines.push(
        [
          formatTime(time, "UTC") + "Z",
          `Generated lane ${lane}`,
          ...cells,
          isMeasured ? emission.toFixed(4) : "",
        ].join(),
      );
    }
  }
  return `${TEMPLATE}${lines.join("\r\n")}\r\n`;
}
