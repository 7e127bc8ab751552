// Drives templates/jobs/progress.html from the job's server-sent events.

const RETRY_MILLISECONDS = 2000;
const OFFLINE =
  "The server cannot be reached. Nothing is lost: this page carries on when the server is back.";
const WAITING = "Nothing is lost: this page carries on once that is mended. Tell whoever runs the server.";
const followed = new WeakSet();

function follow(panel) {
  const part = (name) => panel.querySelector(`[data-job-${name}]`);
  let source = null;
  let worry = null;
  let outage = null;

  function setText(element, text) {
    if (element.textContent !== text) element.textContent = text; // or it is read aloud again
  }

  function showNotice(text) {
    clearTimeout(worry);
    worry = null;
    part("notice").hidden = !text;
    setText(part("notice").querySelector("p"), text);
  }

  function showProgress({ share, label, notice }) {
    const percent = Math.min(99, Math.round(share * 100));
    const bar = panel.querySelector("[role=progressbar]");
    bar.setAttribute("aria-valuenow", percent);
    bar.firstElementChild.style.width = `${percent}%`;
    setText(part("label"), label);
    setText(part("share"), `${percent} %`);
    outage = null;
    showNotice(notice);
  }

  function close() {
    source?.close();
    source = null;
  }

  function showOutcome() {
    close();
    document.removeEventListener("visibilitychange", connect);
    const region = panel.dataset.jobRefresh;
    if (!region) return location.reload();
    htmx
      .ajax("GET", location.href, { target: region, select: region, swap: "outerHTML" })
      .finally(() => panel.isConnected && location.reload()); // for instance, it was deleted
  }

  // The browser retries a broken connection by itself, but not a refusal or a proxy's error.
  async function recover() {
    if (!outage) worry ??= setTimeout(() => showNotice(OFFLINE), RETRY_MILLISECONDS);
    if (source?.readyState !== EventSource.CLOSED) return;
    const answer = await fetch(location.href).catch(() => null);
    outage = answer?.headers.get("X-Outage");
    if (outage) showNotice(`${outage} ${WAITING}`);
    if (answer?.redirected || [401, 403, 404].includes(answer?.status)) location.reload();
    else setTimeout(connect, RETRY_MILLISECONDS);
  }

  // A browser allows six streams to a host, so a hidden tab gives its own up.
  function connect() {
    close();
    if (document.hidden || !panel.isConnected) return;
    source = new EventSource(panel.dataset.jobEvents);
    const on = (name, handle) =>
      source.addEventListener(name, (event) =>
        panel.isConnected ? handle(JSON.parse(event.data)) : close(),
      );
    on("progress", showProgress);
    on("preview", ({ html }) => (part("preview").innerHTML = html));
    on("end", showOutcome);
    source.addEventListener("error", recover);
  }

  document.addEventListener("visibilitychange", connect);
  connect();
}

function followAll() {
  for (const panel of document.querySelectorAll("[data-job-events]")) {
    if (!followed.has(panel)) follow(panel);
    followed.add(panel);
  }
}

followAll();
document.addEventListener("htmx:load", followAll);
