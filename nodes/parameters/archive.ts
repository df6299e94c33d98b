import { EMPTY_REGISTER, MOST_VERSIONS, type Register } from "../../lib/calibration/parameter-sets/register";
import type { Study } from "../../lib/calibration/study";
import type { PlantRecord } from "../../lib/record/record";
import { States } from "../../lib/record/state";

const REGISTER = "register";
/** Slots are reused, which bounds the room that studies take. */
const slotOf = (version: number): string => `study ${version % MOST_VERSIONS}`;

interface Fitted {
  version: number;
  study: Study;
}

/** The register in the record, and beside it the whole study behind each version. */
export class Archive {
  private readonly states: States<Register | Fitted>;

  constructor(
    record: PlantRecord,
    owner: string,
    private readonly warn: (text: string) => void,
  ) {
    this.states = new States(record, owner);
  }

  async register(): Promise<Register> {
    return ((await this.states.load(REGISTER)) as Register | undefined) ?? EMPTY_REGISTER;
  }

  save(register: Register, fitted?: Fitted): Promise<void> {
    return this.states.saveNow({ [REGISTER]: register, ...(fitted && { [slotOf(fitted.version)]: fitted }) });
  }

  async study(version: number): Promise<Study | undefined> {
    const fitted = (await this.states.load(slotOf(version))) as Fitted | undefined;
    if (fitted?.version === version) return fitted.study;
    this.warn(`The data behind version ${version} are no longer stored.`);
    return undefined;
  }
}
