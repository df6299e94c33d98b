/** The same for warnings that differ only in their figures and dates. A name such as "SBR1" keeps its digits. */
export const wordingOf = (text: string): string => text.replace(/(?<![\p{L}\d_])\d[\d.,:e-]*/gu, "#");
