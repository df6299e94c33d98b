import { render, type VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { AlarmsPage } from "./alarms";
import { LoginNeeded, logOut, ROOT } from "./api";
import { HistoryPage } from "./history";
import { SessionContext, useAnswer, type Session } from "./hooks";
import { ImportPage } from "./import";
import { Login } from "./login";
import { OverviewPage } from "./overview";
import { Choice, Problem } from "./parts";
import { ReportPage } from "./report";

const PAGES: { name: string; label: string; Page: (props: { query: URLSearchParams }) => VNode }[] = [
  { name: "overview", label: "Overview", Page: OverviewPage },
  { name: "history", label: "History", Page: HistoryPage },
  { name: "alarms", label: "Alarms", Page: AlarmsPage },
  { name: "import", label: "Import", Page: ImportPage },
  { name: "report", label: "Report", Page: ReportPage },
];

function Menu({ session, shown }: { session: Session; shown: string }): VNode {
  const { plants, plant, pages, unacknowledged, hasLogin, user } = session;
  const choose = (name: string): void => void (location.search = String(new URLSearchParams({ plant: name })));
  return (
    <>
      <nav aria-label="Pages">
        {PAGES.map(({ name, label }) => (
          <a key={name} href={`#${name}`} aria-current={name === shown ? "page" : undefined}>
            {label}
            {name === "alarms" && unacknowledged > 0 && <span class="badge">{unacknowledged}</span>}
          </a>
        ))}
      </nav>
      <nav class="more" aria-label="More pages">
        {[...pages, { label: "Editor", address: `${ROOT}/` }].map(({ label, address }) => (
          <a key={label} href={address}>
            {label}
          </a>
        ))}
        {plants.length > 1 && (
          <Choice label="Plant" value={plant} choices={plants.map((name) => [name, name])} onChoose={choose} />
        )}
        {hasLogin && !user && <button onClick={() => session.askForLogin()}>Log in</button>}
        {user && <button onClick={() => void logOut().then(() => location.reload())}>Log out {user}</button>}
      </nav>
    </>
  );
}

function App(): VNode {
  const [hash, setHash] = useState(location.hash);
  const [revision, setRevision] = useState(0);
  const [asksForLogin, setAsksForLogin] = useState(false);
  const { answer, error } = useAnswer("session", {}, { every: 3000, revision });
  const main = useRef<HTMLElement>(null);
  const [name, query] = hash.slice(1).split("?");
  const { Page, ...page } = PAGES.find((one) => one.name === name) ?? PAGES[0];
  const isLockedOut = error instanceof LoginNeeded;
  const changed = (): void => setRevision((before) => before + 1);
  const session = answer && !isLockedOut && { ...answer, revision, changed, askForLogin: () => setAsksForLogin(true) };

  useEffect(() => addEventListener("hashchange", () => setHash(location.hash)), []);
  useEffect(() => setAsksForLogin(isLockedOut || name === "login"), [isLockedOut]);
  useEffect(() => {
    // Someone at the keyboard goes on in the new page, not in the menu.
    if (document.title !== "N2O Flow") main.current?.focus({ preventScroll: true });
    document.title = `${page.label} · N2O Flow`;
    scrollTo(0, 0);
  }, [page.name]);

  return (
    <>
      <header class="bar">
        <b>
          N<sub>2</sub>O Flow
        </b>
        {session && <Menu session={session} shown={page.name} />}
      </header>
      <main ref={main} tabIndex={-1}>
        {session ? (
          <SessionContext.Provider value={session}>
            <Page query={new URLSearchParams(query)} />
          </SessionContext.Provider>
        ) : (
          <>
            <h1>{isLockedOut ? "These pages need a login" : "N2O Flow"}</h1>
            {isLockedOut ? (
              <button onClick={() => setAsksForLogin(true)}>Open the login</button>
            ) : (
              <Problem of={error} />
            )}
          </>
        )}
        {asksForLogin && <Login onDone={changed} onClose={() => setAsksForLogin(false)} />}
      </main>
    </>
  );
}

// A file that misses the drop zone would replace the page.
for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.preventDefault());
render(<App />, document.getElementById("app") as HTMLElement);
