import { EMPTY_REGISTER, MOST_VERSIONS, type Register } from "../../lib/calibration/parameter-sets/register";
import type { Study } from "../../lib/calibration/study";
import { StateStore } from "../../lib/record/state-store";

const REGISTER = "register";
/** Slots are reused, which bounds the disk that studies take. */
const slotOf = (version: number): string => `study ${version % MOST_VERSIONS}`;

/** The register on disk, and beside it the whole study behind each version. */
export class Archive {
  private readonly registers: StateStore<Register>;
  private readonly studies: StateStore<{ version: number; study: Study }>;

  constructor(
    userDirectory: string,
    nodeId: string,
    private readonly warn: (text: string) => void,
  ) {
    this.registers = new StateStore(userDirectory, `parameters-${nodeId}`);
    this.studies = new StateStore(userDirectory, `parameters-${nodeId}`);
  }

  async register(): Promise<Register> {
    const { state = EMPTY_REGISTER, warnings } = await this.registers.load(REGISTER);
    for (const warning of warnings) this.warn(warning);
    return state;
  }

  saveRegister(register: Register): Promise<void> {
    return this.registers.save(REGISTER, register);
  }

  async study(version: number): Promise<Study | undefined> {
    const { state, warnings } = await this.studies.load(slotOf(version));
    for (const warning of warnings) this.warn(warning);
    if (state?.version === version) return state.study;
    this.warn(`The data behind version ${version} are no longer stored.`);
    return undefined;
  }

  saveStudy(version: number, study: Study): Promise<void> {
    return this.studies.save(slotOf(version), { version, study });
  }
}
