// What every request needs: a current CSRF token, and a visible notice when htmx's fails.
// Inside [data-handles-failures], the page's own script reports failures instead.

/** From the cookie, because logging in again in another tab replaces the page's token. */
export function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? document.body.dataset.csrfToken;
}

document.addEventListener(
  "submit",
  ({ target: form }) => {
    const field = form.elements.csrfmiddlewaretoken;
    if (field) field.value = csrfToken();
  },
  true,
);

document.addEventListener("htmx:configRequest", ({ detail }) => {
  detail.headers["X-CSRFToken"] = csrfToken();
  detail.formData.delete("csrfmiddlewaretoken"); // Django would prefer it to the header
});

const notice = document.getElementById("request-failure");
const REASONS = {
  0: "Wearwise cannot be reached. Check the connection and try again.",
  401: "Your login has expired, so that did not go through.",
  403: "Your role in this project does not allow that.",
  404: "That no longer exists. Reload the page to see what has changed.",
};

function reportFailure({ target, detail: { xhr } }) {
  if (target.closest("[data-handles-failures]")) return;
  const outage = xhr.getResponseHeader("X-Outage");
  notice.querySelector("span").textContent = outage
    ? `${outage} Try again later, or tell whoever runs the server.`
    : (REASONS[xhr.status] ?? "That did not work. Try again.");
  const link = notice.querySelector("a");
  link.hidden = xhr.status !== 401;
  if (!link.hidden) link.href = xhr.getResponseHeader("X-Login-Url");
  notice.hidden = false;
}

document.addEventListener("htmx:responseError", reportFailure);
document.addEventListener("htmx:sendError", reportFailure);
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.successful) notice.hidden = true;
});
