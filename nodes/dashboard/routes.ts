// All that the plant's pages ask. Whatever changes stored data needs write permission, and is logged under the caller.
import type { NodeAPI } from "node-red";
import { z } from "zod";
import { check } from "../../lib/base/check";
import { InputError } from "../../lib/base/errors";
import { readPlantFileTask, type PlantFileOptions } from "../../lib/calibration/data/plant-file";
import { correct, issueReport, recordLog } from "../../lib/inventory/totals/commands";
import { historyOf } from "../../lib/inventory/totals/history";
import { issuedReport } from "../../lib/inventory/totals/issued";
import { sensorsIn } from "../../lib/inventory/totals/sensors-in";
import { overviewOf } from "../../lib/report/dashboard/overview";
import { MOST_BYTES } from "../../lib/tables/table";
import { panelsOf } from "../alarm/panels";
import { hasLogin, vouchRoute } from "../framework/login";
import type { Caller, Route } from "../framework/routes";
import { importWork, inventoryWork, jobNamed, startJob } from "./jobs";
import { plantNames, siteOf, type Site } from "./sites";
import { contentOf, discard, receive } from "./uploads";

interface Context extends Caller {
  site: Site;
  RED: NodeAPI;
}

/** The page takes its types from `types`, which holds nothing. */
interface TypedRoute<Request, Answer> extends Route {
  types?: [Request, Answer];
}

function route<Shape extends z.ZodRawShape, Answer>(
  access: Route["access"],
  shape: Shape,
  answer: (request: z.output<z.ZodObject<Shape>>, context: Context) => Answer,
): TypedRoute<z.input<z.ZodObject<Shape>>, Awaited<Answer>> {
  return {
    access,
    answer(body, RED, caller) {
      const { plant, ...rest } = check(z.looseObject({ plant: z.string().optional() }), body ?? {});
      return answer(check(z.strictObject(shape), rest), { ...caller, RED, site: siteOf(plant) });
    },
  };
}

const text = z.string().max(500);
const moment = z.union([z.number(), text]).optional();
const file = { upload: text, name: text, options: z.custom<PlantFileOptions>().optional() };
const terms = { period: text, loadShare: z.number().positive().max(1).optional() };
const hostOf = (RED: NodeAPI): string => (RED.settings as { version?: string }).version ?? "unknown";

const openAlarms = ({ plant }: Site) =>
  panelsOf(plant.record)
    .flatMap(({ id, store }) => store.state.open.map((alarm) => ({ ...alarm, node: id })))
    .sort((a, b) => Number(!!a.acknowledged) - Number(!!b.acknowledged) || b.raised - a.raised);

export const ROUTES = {
  session: route("read", {}, (_, { site, RED, request }) => {
    const { name: plant, reactors } = site.plant.record;
    return {
      plant,
      plants: plantNames(),
      timeZone: reactors.plant.timeZone,
      pages: site.pages,
      hasLogin: hasLogin(RED),
      user: (request as { user?: { username?: string } }).user?.username,
      mostBytes: MOST_BYTES,
      reactors: [...new Set(reactors.all.map((one) => reactors.nameOf(one)))],
      unacknowledged: openAlarms(site).filter(({ acknowledged }) => !acknowledged).length,
    };
  }),
  overview: route(
    "read",
    {
      year: z
        .string()
        .regex(/^\d{4}$/)
        .optional(),
    },
    async ({ year }, { site }) => {
      const overview = overviewOf(site.plant.totals, await site.yearSums(year), site.state, Date.now());
      const ofAlarms = panelsOf(site.plant.record).flatMap((panel) => panel.warnings());
      overview.notices.push(...ofAlarms.map((warning) => ({ code: "unknown-reactor", text: warning })));
      return { ...overview, alarms: openAlarms(site) };
    },
  ),
  history: route("read", { reactor: text.optional(), from: moment, to: moment }, (request, { site }) =>
    historyOf(site.plant.totals, request),
  ),
  sensors: route("read", { reactor: text, from: z.number(), to: z.number() }, ({ reactor, from, to }, { site }) =>
    sensorsIn(site.plant.record, reactor, from, to),
  ),
  log: route("read", {}, (_, { site }) => recordLog(site.plant.totals)),
  alarms: route("read", { count: z.int().min(1).max(100_000) }, async ({ count }, { site }) => {
    const panels = panelsOf(site.plant.record);
    const closed = (await Promise.all(panels.map(({ store }) => store.closed(count)))).flat();
    return {
      isWatched: panels.length > 0,
      open: openAlarms(site),
      closed: closed.sort((a, b) => b.raised - a.raised).slice(0, count),
      closedCount: panels.reduce((sum, { store }) => sum + store.state.closed, 0),
    };
  }),
  report: route("read", terms, (request, { site, RED }) => startJob(site.plant, hostOf(RED), inventoryWork(request))),
  issued: route("read", { report: z.int().positive() }, ({ report }, { site, RED }) =>
    startJob(site.plant, hostOf(RED), (totals) => issuedReport(totals, report)),
  ),
  job: route("read", { job: text }, ({ job }) => jobNamed(job).state),
  download: route("read", { job: text, filename: text }, ({ job, filename }) => {
    const found = jobNamed(job).files.find((one) => one.filename === filename);
    if (!found) throw new InputError("filename", "is not a file of this report");
    return Buffer.from(found.payload).toString("base64");
  }),

  vouch: vouchRoute,
  upload: route("write", {}, (_, { request }) => receive(request)),
  discard: route("write", { upload: text }, ({ upload }) => discard(upload)),
  preview: route("write", file, async ({ upload, name, options: given }, { site }) => {
    const { totals, record } = site.plant;
    const options = { ...given, timeZone: given?.timeZone ?? record.reactors.plant.timeZone };
    const job = { content: await contentOf(upload), name, options, previewOnly: true };
    const { reactors, laboratory: _laboratory, ...read } = await totals.run(readPlantFileTask, job);
    const { imports } = await recordLog(totals);
    const isCounted = imports.some(({ sha256, status }) => sha256 === read.file.sha256 && status === "accepted");
    return { ...read, reactors: reactors.map(({ reactor }) => reactor), isCounted };
  }),
  import: route(
    "write",
    { files: z.array(z.strictObject(file)).min(1).max(200), trial: z.boolean(), loadShare: terms.loadShare },
    (request, { site, RED, name }) => startJob(site.plant, hostOf(RED), importWork(request, name)),
  ),
  correct: route("write", { correction: z.record(z.string(), z.unknown()) }, ({ correction }, { site, name }) =>
    correct(site.plant.totals, { ...correction, by: name }, name),
  ),
  issue: route("write", { ...terms, reason: z.string().max(2000) }, (request, { site, RED, name }) =>
    startJob(site.plant, hostOf(RED), (totals, progress) => {
      progress("Computing the report to issue", 0.2);
      return issueReport(totals, { ...request, inventory: true }, name);
    }),
  ),
  acknowledge: route(
    "write",
    { node: text, alarm: z.int(), note: z.string().trim().max(2000) },
    (request, { site, name }) => {
      const panel = panelsOf(site.plant.record).find(({ id }) => id === request.node);
      if (!panel) throw new InputError("alarm", "its alarm node is no longer running");
      panel.acknowledge(request.alarm, name, request.note);
    },
  ),
};
