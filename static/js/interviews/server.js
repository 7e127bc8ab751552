// The two requests of an interview: send an entry, and fetch the page as it now is.

const PATIENCE_MS = 15000;

/** Nothing can be saved for now. `reason` is "offline", "login" or "forbidden". */
export class Unreachable extends Error {
  constructor(reason, loginUrl) {
    super(reason);
    this.reason = reason;
    this.loginUrl = loginUrl;
  }
}

async function request(url, options) {
  // Read each time, because logging in again changes it.
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
  let response, text;
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    response = await fetch(url, { ...options, headers: { "X-CSRFToken": token }, signal });
    text = await response.text();
  } catch {
    throw new Unreachable("offline");
  }
  if (response.status === 401) throw new Unreachable("login", response.headers.get("X-Login-Url"));
  if ([403, 404].includes(response.status)) throw new Unreachable("forbidden");
  const outage = response.headers.get("X-Outage");
  if (outage) throw Object.assign(new Unreachable("offline"), { outage });
  // A proxy answers so while the server restarts.
  if (response.status > 500) throw new Unreachable("offline");
  return response.ok ? text : undefined;
}

/** `sent` is the page's HTML, if that came with the last reply. */
export async function fetchPage(sent) {
  const html = sent ?? (await request(location.pathname + location.search));
  return html && new DOMParser().parseFromString(html, "text/html");
}

/** With `isLast`, the reply may bring the page as it then is. */
export async function send({ url, id, key, stamp, revision, texts }, isLast) {
  const body = new URLSearchParams({ id, key, stamp, revision, ...texts });
  if (isLast && url === location.pathname + location.search) body.set("with-page", "yes");
  const post = () => request(url, { method: "POST", body });
  const json = await post().catch(async (error) => {
    if (error.reason !== "forbidden") throw error;
    // A lost CSRF cookie looks the same. The page brings a new one, or shows that the login lapsed.
    await fetchPage();
    return post();
  });
  if (json) return JSON.parse(json);
  return { outcome: "refused", message: "The server failed to save this. Press Enter to try again." };
}
