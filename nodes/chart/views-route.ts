import type { OfferedView } from "../../lib/report/dashboard/chart";
import type { Route } from "../framework/routes";

/** By node id: the views of what it last drew. They outlast a deploy, since a result may take long to come again. */
export const offeredViews = new Map<string, OfferedView[]>();

export const viewsRoute: Route = {
  access: "read",
  answer: (body) => offeredViews.get(String((body as { id?: unknown } | undefined)?.id)) ?? [],
};
