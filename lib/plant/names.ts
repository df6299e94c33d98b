/** The same for every spelling of one name: "SBR1", "sbr 1" and "SBR_1". "1-1" and "11" stay apart. */
export const nameKey = (name: string): string =>
  name
    .normalize("NFKC")
    .trim()
    .toLowerCase()
    .replace(/(?<=\p{L})[\s_.-]+(?=\d)/gu, "")
    .replace(/[\s_]+/g, " ");

/** Whether a zone's name says that it gets no air. */
export const isUnaerated = (name: string): boolean => /anox|unaerat|non-?aerat|denit|anaerob/i.test(name);
