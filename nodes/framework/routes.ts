import type { IncomingMessage } from "node:http";
import type { NodeAPI } from "node-red";
import { messageOf } from "../../lib/base/errors";

export interface Caller {
  /** The user's name, for the log. */
  name: string;
  /** For a body that is not JSON, and so has not been read yet. */
  request: IncomingMessage;
}

/** A question that the editor can ask the runtime: POST n2o/<node>/<route>, with JSON both ways. */
export interface Route {
  /** "write" for anything that only a flow's author may do, such as reading a file by its path. */
  access: "read" | "write";
  /** `body` is unchecked. An error's message is shown in the editor. */
  answer(body: unknown, RED: NodeAPI, caller: Caller): unknown;
}

/** The only place where routes are added, so none can lack its permission check. */
export function addRoute(RED: NodeAPI, path: string, route: Route): void {
  RED.httpAdmin.post(`/n2o/${path}`, RED.auth.needsPermission(`flows.${route.access}`), (request, response) => {
    const { user } = request as { user?: { username?: string } };
    const name = user?.username ?? "a user with no login";
    Promise.resolve()
      .then(() => route.answer(request.body, RED, { name, request }))
      .then((answer) => response.json({ answer }))
      // Half-typed settings are asked about all the time: a refusal is an answer, not a failed request.
      .catch((error: unknown) => response.json({ problem: messageOf(error) }));
  });
}
