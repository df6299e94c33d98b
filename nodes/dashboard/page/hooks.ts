import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { messageOf } from "../../../lib/base/errors";
import { ask, LoginNeeded, type AnswerOf, type RequestOf, type RouteName } from "./api";

export type Session = AnswerOf<"session"> & {
  /** Rises with each change made here, so that all that is shown is asked for again. */
  revision: number;
  changed(): void;
  askForLogin(): void;
};
export const SessionContext = createContext({ revision: 0 } as Session);
export const useSession = (): Session => useContext(SessionContext);

export interface Asked<Answer> {
  /** The last one, which stays while the next is awaited. */
  answer?: Answer;
  error?: unknown;
  /** The answer is to an earlier request. */
  isStale: boolean;
}

/** Asks whenever the request changes, and again `every` so many milliseconds while the page can be seen. */
export function useAnswer<Name extends RouteName>(
  name: Name,
  request: RequestOf<Name> | undefined,
  { every, revision }: { every?: number; revision?: number } = {},
): Asked<AnswerOf<Name>> {
  const key = JSON.stringify([request, revision ?? 0, useSession().revision]);
  const [last, setLast] = useState<{ key?: string; answer?: AnswerOf<Name>; error?: unknown }>({});
  useEffect(() => {
    if (!request) return undefined;
    let [isWanted, timer] = [true, 0];
    async function refresh(isFirst = false): Promise<void> {
      const began = performance.now();
      if (isFirst || !document.hidden) {
        const found = await ask(name, request as RequestOf<Name>).then(
          (answer) => ({ answer, error: undefined }),
          (error: unknown) => ({ error }),
        );
        if (isWanted) setLast((before) => ({ ...before, ...found, key }));
      }
      // What is slow to answer is asked for less often.
      const rest = Math.min(5 * (performance.now() - began), 10 * (every ?? 0));
      if (isWanted && every) timer = window.setTimeout(() => void refresh(), Math.max(every, rest));
    }
    void refresh(true);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [name, key, every]);
  return { answer: last.answer, error: last.error, isStale: last.key !== key };
}

export interface Action {
  isBusy: boolean;
  problem?: string;
  run(work: () => Promise<unknown>): void;
}

/** For a button: one thing at a time, with its fault kept for showing. */
export function useAction(): Action {
  const session = useSession();
  const [state, setState] = useState<Omit<Action, "run">>({ isBusy: false });
  function run(work: () => Promise<unknown>): void {
    if (state.isBusy) return;
    setState({ isBusy: true });
    work().then(
      () => setState({ isBusy: false }),
      (error: unknown) => {
        setState({ isBusy: false, problem: messageOf(error) });
        if (error instanceof LoginNeeded) session.askForLogin?.();
      },
    );
  }
  return { ...state, run };
}
