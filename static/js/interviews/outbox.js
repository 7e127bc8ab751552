// Everything typed that the server has not yet stored, mirrored in localStorage so that neither a
// reload nor a new login loses it.
//
// An entry is "typing", then "waiting", then "sent". A sent entry is never changed: it is sent
// again under the same id until a reply comes. One that the server turns down is "held", with the
// reply, until the analyst settles it.

const PAGE_ID = Array.from(crypto.getRandomValues(new Uint32Array(3)), (n) => n.toString(36)).join("");

export class Outbox {
  entries = [];
  #prefix;
  #count = 0;

  /** Takes over what earlier pages left. If one is still open, both send it; it counts once. */
  constructor(scope) {
    this.#prefix = `wearwise-outbox/1/${scope}/`;
    attempt(() => {
      for (const [name, json] of Object.entries(localStorage)) {
        if (name.startsWith(this.#prefix)) this.entries.push(JSON.parse(json));
      }
    });
    this.entries.sort((a, b) => a.made - b.made);
    for (const entry of this.entries) if (entry.state === "typing") entry.state = "waiting";
  }

  add(details) {
    const made = Math.max(Date.now(), (this.entries.at(-1)?.made ?? 0) + 1);
    const entry = { ...details, id: `${PAGE_ID}:${++this.#count}`, made, reply: undefined };
    this.entries.push(entry);
    this.update(entry, {});
    return entry;
  }

  update(entry, changes) {
    Object.assign(entry, changes);
    attempt(() => localStorage.setItem(this.#prefix + entry.id, JSON.stringify(entry)));
  }

  remove(entry) {
    this.entries = this.entries.filter((other) => other !== entry);
    attempt(() => localStorage.removeItem(this.#prefix + entry.id));
  }

  /** A page may have been rendered just before the last answer of the page before it was stored. */
  get savedRevision() {
    return Number(attempt(() => sessionStorage.getItem(this.#prefix)) ?? 0);
  }

  set savedRevision(revision) {
    attempt(() => sessionStorage.setItem(this.#prefix, revision));
  }

  latest(key) {
    return this.entries.findLast((entry) => entry.key === key);
  }

  in(...states) {
    return this.entries.filter((entry) => states.includes(entry.state));
  }
}

// Where storage is full or forbidden, the entries still live as long as the page.
function attempt(useStorage) {
  try {
    return useStorage();
  } catch (error) {
    console.warn("Unsaved answers cannot be kept in this browser.", error);
  }
}
