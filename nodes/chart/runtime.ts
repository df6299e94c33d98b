import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../lib/base/errors";
import { unknownName } from "../../lib/base/names";
import { readStudy } from "../../lib/calibration/study";
import { checkTimeZone, HOUR } from "../../lib/measures/time-zone";
import { chartTask, draw, type Drawn, offeredIn } from "../../lib/report/dashboard/chart";
import { isLiveMessage, LiveBoard } from "../../lib/report/live/board";
import { LIVE_VIEWS, liveViews } from "../../lib/report/live/views";
import { isResult } from "../../lib/report/present";
import { isAnonymous, LOGIN_NEEDED } from "../framework/login";
import { defineNode, type Message } from "../framework/node";
import { userDirectoryOf } from "../framework/plant";
import { settings } from "./settings";
import { offeredViews, viewsRoute } from "./views-route";

/** However fast live messages come, the dashboard gets one picture in this many milliseconds. */
const LIVE_PERIOD = 1000;
const SILENCE_PERIOD = 5000;

/** By node, so that a deploy does not empty the live page. */
const kept = new Map<string, { board: LiveBoard; wanted: string; setting: string }>();

export default defineNode(
  settings,
  (node) => {
    const { widget, whole, hours } = node.settings;
    const views = node.settings.views.split(/[\s,;]+/).filter(Boolean);
    const options = { widget, views, timeZone: checkTimeZone(node.timeZone) };
    const key = `${userDirectoryOf(node.RED)} ${node.red.id}`;
    const before = kept.get(key);
    const board = before?.board.span === hours * HOUR ? before.board : new LiveBoard(hours * HOUR);
    let wanted = before?.setting === node.settings.reactorName ? before.wanted : node.settings.reactorName;
    let sentOptions: object | undefined;
    let timer: NodeJS.Timeout | undefined;
    let drawnAt = -Infinity;

    // ui-chart copies a message once per point and keeps all options that it gets, so they travel apart, and rarely.
    function messagesOf({ payload, chartOptions }: Drawn, rest: Message): Message[] {
      if (!chartOptions) return [{ ...rest, payload }];
      const update = isDeepStrictEqual(chartOptions, sentOptions) ? [] : [{ ui_update: { chartOptions } }];
      sentOptions = chartOptions;
      return [...update, { ...rest, payload, action: "replace" }];
    }

    function drawLive(): void {
      [timer, drawnAt] = [undefined, performance.now()];
      const record = board.reactor(wanted);
      if (!record) return node.status("waiting", wanted ? `waiting for ${wanted}` : "waiting for readings");
      try {
        const all = liveViews(record, options.timeZone);
        offeredViews.set(node.red.id, offeredIn(all));
        const drawn = draw(all, options);
        if (!drawn) return node.status("waiting", `nothing yet for a ui-${widget}`);
        node.send([messagesOf(drawn, { topic: record.name, reactors: board.names })]);
        node.status("good", record.name);
      } catch (error) {
        node.fail(error);
      }
    }

    function redrawSoon(): void {
      const unknown = views.find((id) => !LIVE_VIEWS.includes(id));
      if (unknown !== undefined) throw unknownName("Views", "live view", unknown, LIVE_VIEWS);
      timer ??= setTimeout(drawLive, Math.max(0, drawnAt + LIVE_PERIOD - performance.now()));
    }

    const watch = setInterval(() => board.noteSilence() && !timer && drawLive(), SILENCE_PERIOD).unref();
    if (board.names.length > 0) timer = setTimeout(drawLive, LIVE_PERIOD);

    return {
      async input(msg, job) {
        const { payload, show, topic } = msg;
        if ((msg.reset || isLiveMessage(payload)) && isAnonymous(node.RED, msg)) throw new Error(LOGIN_NEEDED);
        if (msg.reset) return board.forget(typeof msg.reset === "string" ? msg.reset : undefined);
        if (typeof show === "string") {
          wanted = show;
          return redrawSoon();
        }
        if (isLiveMessage(payload)) {
          board.add(payload);
          return redrawSoon();
        }
        const earlier = whole ? readStudy(msg.study).results : [];
        const results = earlier.length > 0 ? earlier : isResult(payload) ? [payload] : [];
        if (results.length === 0) throw new InputError("msg.payload", "is not the result of an N2O node");
        const drawn = await job.run(chartTask, { results, ...options });
        offeredViews.set(node.red.id, drawn.offered);
        job.send([messagesOf(drawn, { topic })]);
        node.status("good", results.map(({ kind }) => kind).join(", "));
      },
      close(removed) {
        clearTimeout(timer);
        clearInterval(watch);
        if (removed || board.names.length === 0) kept.delete(key);
        else kept.set(key, { board, wanted, setting: node.settings.reactorName });
        if (removed) offeredViews.delete(node.red.id);
      },
    };
  },
  // Live messages take microseconds each, but a replay sends them in bursts.
  { queueLimit: 50_000, routes: { views: viewsRoute } },
);
