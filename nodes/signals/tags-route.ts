import { checkMappingRow } from "../../lib/signals/mapping";
import { checkSignalSettings, type MappingRow } from "../../lib/signals/settings";
import { SeenTags } from "../../lib/signals/tags/seen-tags";
import { type ListedTag, listTags } from "../../lib/signals/tags/tag-list";
import { isRecord, recordsIn, textOf } from "../../lib/signals/values";
import type { Route } from "../framework/routes";
import { settings } from "./settings";

export interface TagsAnswer {
  isRunning: boolean;
  isFull: boolean;
  now: number;
  tags: ListedTag[];
}

/** By node id. They outlast a deploy, since a slow tag may not come again for an hour. */
const seen = new Map<string, SeenTags>();

export function seenBy(id: string): SeenTags {
  const tags = seen.get(id) ?? new SeenTags();
  seen.set(id, tags);
  return tags;
}

export const forgetSeen = (id: string): void => void seen.delete(id);

/** The dialog marks a half-typed row itself. */
function finishedRows(stored: unknown): MappingRow[] {
  return recordsIn(stored).flatMap((given) => {
    try {
      const [row] = settings.fields.mapping.read([given]);
      checkMappingRow(row, "");
      return [row];
    } catch {
      return [];
    }
  });
}

/** Judges the running node's tags by the settings in its dialog, which may not be deployed yet. */
export const tagsRoute: Route = {
  access: "read",
  answer(body): TagsAnswer {
    const { id, mapping, recogniseNames, reactorName, apart } = isRecord(body) ? body : ({} as Record<string, unknown>);
    const own = seen.get(textOf(id) ?? "");
    const chosen = checkSignalSettings({
      mapping: finishedRows(mapping),
      recogniseNames: recogniseNames !== false,
      reactor: textOf(reactorName),
    });
    const tags = listTags(own?.all ?? [], chosen, Array.isArray(apart) ? apart.map(String) : []);
    return { isRunning: own !== undefined, isFull: own?.isFull ?? false, now: Date.now(), tags };
  },
};
