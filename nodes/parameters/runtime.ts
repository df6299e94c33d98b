import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { check } from "../../lib/base/check";
import { InputError } from "../../lib/base/errors";
import { type TestedSet, holdOutTask } from "../../lib/calibration/parameter-sets/hold-out-test";
import { warningsOn, forWhom, historyOf, provenanceOf } from "../../lib/calibration/parameter-sets/describe";
import * as sets from "../../lib/calibration/parameter-sets/register";
import { readStudy, type Study } from "../../lib/calibration/study";
import { resolveModel } from "../../lib/kinetics/library";
import type { PromotedSet } from "../../lib/live/soft-sensor/input";
import { LIVE_MODEL } from "../../lib/reactor/tank";
import { loginOf } from "../framework/login";
import { defineNode, type Job, type Message } from "../framework/node";
import { Archive } from "./archive";
import { settings } from "./settings";

const requestSchema = z.object({
  reactor: z.string().min(1).max(500).optional(),
  version: z.int().optional(),
  force: z.boolean().optional(),
});
type Request = z.infer<typeof requestSchema> & { by?: string };

export default defineNode(settings, async (node) => {
  const plant = node.plant();
  await plant.open();
  const archive = new Archive(plant.record, await plant.ownerOf("parameters"), (text) => node.warn(text));
  const own: TestedSet = { model: node.model?.reference ?? LIVE_MODEL, parameters: node.model?.parameters ?? {} };
  const suits = ({ model }: TestedSet): boolean =>
    !node.model || isDeepStrictEqual(resolveModel(model).definition, resolveModel(own.model).definition);
  let register = await archive.register();

  // Values fitted to one model must not overrule the user's choice of another.
  const unsuited = register.sets.filter((set) => register.stack.includes(set.version) && !suits(set));
  register = unsuited.reduce(sets.withdraw, register);
  for (const { version } of unsuited.slice(-1))
    node.warn(`Version ${version} belongs to another model, so it is not used.`);

  /** Tells the soft sensor what each reactor is to run on. */
  function announce(): void {
    const inUse = sets.versionsInUse(register);
    if (inUse.length > 0) node.status("good", `version ${inUse.join(", ")} in use`);
    else node.status("waiting", "the model's own values");
    if (register.sets.length === 0) return;
    for (const reactor of sets.scopesOf(register)) {
      const set = sets.setInUse(register, reactor);
      const { version, model, parameters } = set ?? { ...own, version: 0, model: node.model?.reference };
      const payload: PromotedSet = { kind: "parameter-set", version, model, parameters, reactor };
      node.send({ payload });
    }
  }

  /** In the record first: a set that a restart would lose must not come into use. */
  async function change(
    changed: sets.Register,
    text: string,
    by?: string,
    fitted?: { version: number; study: Study },
  ): Promise<void> {
    const log = by === undefined ? register.log : [...(register.log ?? []), { at: Date.now(), by, text }];
    const next = { ...changed, ...(log && { log }) };
    await archive.save(next, fitted);
    register = next;
    announce();
  }

  async function offer(msg: Message, { reactor, force, by }: Request, job: Job): Promise<sets.ParameterHistory> {
    const study = readStudy(msg.study);
    const { model, experiments, validation } = study;
    if (model === undefined || Object.keys(study.parameters).length === 0) {
      throw new InputError(
        "msg.study",
        'holds no fitted parameters. Send a fit, or the payload "rollback" or "history".',
      );
    }
    const candidate = { model, parameters: { ...own.parameters, ...study.parameters } };
    if (!suits(candidate)) throw new InputError("msg.study", "was fitted with another model than this node's");
    const { model: activeModel, parameters } = sets.setInUse(register, reactor) ?? own;
    const active = { model: activeModel, parameters };
    const { margin } = node.settings;
    const contest = await job.run(holdOutTask, { candidate, active, experiments, validation, margin });
    // Not even force brings in a set that has broken down.
    if (!contest.better && !(force && !contest.broken)) {
      return { ...historyOf(register, reactor, "rejected", ["The new set is not promoted.", contest.reason]), contest };
    }
    const next = sets.promote(register, { ...candidate, ...provenanceOf(study), date: Date.now(), reactor, contest });
    const { version } = next.sets[next.sets.length - 1];
    const said = [`Promoted as version ${version}${forWhom(reactor)}.`, contest.reason];
    await change(next, said[0], by, { version, study });
    return { ...historyOf(register, reactor, "promoted", said), contest };
  }

  async function goBack({ reactor, version, by }: Request): Promise<sets.ParameterHistory> {
    if (version === undefined) {
      const undone = sets.latestSet(register, reactor);
      if (!undone) return historyOf(register, reactor, "listed", ["There is nothing to roll back."]);
      const said = `Version ${undone.version} is rolled back.`;
      await change(sets.withdraw(register, undone), said, by);
      return historyOf(register, undone.reactor, "rolled-back", [said]);
    }
    const set = sets.setNumbered(register, version);
    if (!suits(set))
      throw new InputError("msg.version", `version ${version} belongs to another model than this node's`);
    const said = `Version ${version} is restored.`;
    await change(sets.restore(register, set), said, by);
    return historyOf(register, set.reactor, "rolled-back", [said]);
  }

  async function list({ reactor, version }: Request): Promise<Message & { payload: sets.ParameterHistory }> {
    const set = version === undefined ? sets.latestSet(register, reactor) : sets.setNumbered(register, version);
    const payload = historyOf(register, reactor ?? set?.reactor, "listed", []);
    return { payload, study: set && (await archive.study(set.version)) };
  }

  for (const set of sets.versionsInUse(register).map((version) => sets.setNumbered(register, version))) {
    for (const warning of warningsOn(set)) node.warn(warning);
  }
  // A soft sensor that is redeployed on its own starts without its set.
  node.RED.events.on("flows:started", announce);
  announce();

  return {
    async input(msg, job) {
      const request = { ...check(requestSchema, msg, "msg"), by: loginOf(msg) };
      const answer =
        msg.payload === "history"
          ? await list(request)
          : { payload: await (msg.payload === "rollback" ? goBack(request) : offer(msg, request, job)) };
      job.show(answer.payload);
      job.send([null, { ...msg, ...answer }]);
    },
    close: () => void node.RED.events.removeListener("flows:started", announce),
  };
});
