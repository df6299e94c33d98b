// Requests to the runtime, with the same login as Node-RED's editor.
import type { ROUTES } from "../routes";

type Routes = Omit<typeof ROUTES, "vouch">;
export type RouteName = keyof Routes;
export type RequestOf<Name extends RouteName> = NonNullable<Routes[Name]["types"]>[0];
export type AnswerOf<Name extends RouteName> = NonNullable<Routes[Name]["types"]>[1];

/** The editor's address, without its last slash. */
export const ROOT = location.pathname.replace(/\/n2o\/?$/i, "");
const TOKEN_KEY = `auth-tokens${ROOT.replaceAll("/", "-")}`;
const plant = new URLSearchParams(location.search).get("plant") ?? undefined;
const UNREACHABLE = "Node-RED does not answer.";

export class LoginNeeded extends Error {}

function token(): string | undefined {
  return (JSON.parse(localStorage.getItem(TOKEN_KEY) ?? "null") as { access_token?: string } | null)?.access_token;
}

const authorization = (): Record<string, string> => (token() ? { authorization: `Bearer ${token()}` } : {});

function post(path: string, body: object, headers = authorization()): Promise<Response> {
  const request = { method: "POST", headers: { ...headers, "content-type": "application/json" } };
  return fetch(`${ROOT}/${path}`, { ...request, body: JSON.stringify(body) }).catch(() =>
    Promise.reject(new Error(UNREACHABLE)),
  );
}

function answerIn<Answer>(status: number, text: string): Answer {
  if (status === 401) throw new LoginNeeded("This needs a login with write permission.");
  if (status === 413) throw new Error("A proxy in front of Node-RED refuses a request of this size.");
  if (status !== 200) throw new Error(`Node-RED answered with the status ${status}.`);
  const { answer, problem } = JSON.parse(text) as { answer: Answer; problem?: string };
  if (problem !== undefined) throw new Error(problem);
  return answer;
}

export async function ask<Name extends RouteName>(name: Name, request: RequestOf<Name>): Promise<AnswerOf<Name>> {
  const response = await post(`n2o/dashboard/${name}`, { ...request, plant });
  return answerIn(response.status, await response.text());
}

/** Gives the upload's id. Unlike fetch, XMLHttpRequest tells how much has been sent. */
export async function upload(file: Blob, onProgress: (fraction: number) => void): Promise<string> {
  const request = new XMLHttpRequest();
  await new Promise((resolve, reject) => {
    request.open("POST", `${ROOT}/n2o/dashboard/upload`);
    for (const [name, value] of Object.entries({ ...authorization(), "content-type": "application/octet-stream" }))
      request.setRequestHeader(name, value);
    request.upload.addEventListener("progress", ({ loaded, total }) => onProgress(loaded / total));
    request.addEventListener("load", resolve);
    request.addEventListener("error", () => reject(new Error("The file could not be sent. A folder cannot be.")));
    request.send(file);
  });
  return answerIn(request.status, request.responseText);
}

/** Otherwise the login is another service's, and only the editor can lead there. */
export async function takesPasswords(): Promise<boolean> {
  return ((await (await fetch(`${ROOT}/auth/login`)).json()) as { type?: string }).type === "credentials";
}

export async function logIn(username: string, password: string): Promise<void> {
  const login = { client_id: "node-red-editor", grant_type: "password", scope: "", username, password };
  const response = await post("auth/token", login, {});
  if (!response.ok) throw new Error("The name or password is wrong. After five tries, wait ten minutes.");
  localStorage.setItem(TOKEN_KEY, await response.text());
}

export async function logOut(): Promise<void> {
  await post("auth/revoke", { token: token() });
  localStorage.removeItem(TOKEN_KEY);
}

export function save(filename: string, content: BlobPart): void {
  const link = Object.assign(document.createElement("a"), { download: filename });
  link.href = URL.createObjectURL(new Blob([content]));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
