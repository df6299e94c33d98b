import { openRecords } from "./plant";
import type { Route } from "./routes";

export interface KnownReactor {
  plant: string;
  name: string;
  simulated: boolean;
}

/** From memory, so that the editor never waits for a database. */
export const reactorsRoute: Route = {
  access: "read",
  answer: (): KnownReactor[] =>
    openRecords().flatMap(({ name: plant, reactors }) =>
      reactors.all
        .filter(({ named }) => !named.trial)
        .map(({ named }) => ({ plant, name: named.reactor, simulated: named.simulated === true })),
    ),
};
