// Sends the form without leaving the page, so that the chosen files stay chosen. Without scripts it is a plain form.
const ASK_EVERY_MS = 700;
const form = document.querySelector("form");
const [button, busy, messages, questions, job, stale, outcome, language, stopping] = [
  "screen", "busy", "messages", "questions", "job", "stale", "outcome", "language", "stopping",
].map((id) => document.getElementById(id));
let edited = false;
let filesChanged = false;

// A verdict must never seem to belong to other input than it was given for.
function markStale() {
  stale.hidden = !(edited && outcome.childElementCount);
}

function complain(text) {
  messages.replaceChildren(Object.assign(document.createElement("p"), { textContent: text }));
}

// Takes over the parts that can change from a page that the server has sent.
async function show(response) {
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const state = (root) => root.querySelector("#job section")?.dataset.state;
  // While a job goes on, its buttons stay in place, and so keep the focus.
  const goesOn = state(page) && state(page) === state(document);
  const hasOutcome = page.querySelector("#questions > *, #outcome > *");
  for (const id of goesOn ? ["doing", "share"] : ["messages", "job", "outcome"]) {
    const [shown, sent] = [document, page].map((root) => root.getElementById(id));
    if (!shown.isEqualNode(sent)) shown.replaceChildren(...sent.childNodes);
  }
  // The answers stay through a job, so that they need not be given again after a cancel.
  if (hasOutcome && !filesChanged) questions.replaceChildren(...page.getElementById("questions").childNodes);
  button.textContent = page.getElementById("screen").textContent;
  for (const field of form.querySelectorAll("[name]")) {
    field.setAttribute("aria-invalid", page.getElementById(field.id)?.getAttribute("aria-invalid") ?? "false");
  }
  if (response.redirected) history.replaceState(null, "", response.url);
}

async function send(data) {
  busy.hidden = false;
  await show(await fetch(form.action, { method: "POST", body: data }));
  busy.hidden = true;
  job.firstElementChild?.scrollIntoView({ block: "nearest" });
}

// Waits for what is being sent, and then for its job, if it has one.
async function follow(sending) {
  button.disabled = true;
  try {
    await sending;
    while (job.childElementCount) {
      await new Promise((resume) => setTimeout(resume, ASK_EVERY_MS));
      await show(await fetch(job.firstElementChild.dataset.address));
    }
  } catch {
    job.replaceChildren();
    complain(form.dataset.noAnswer);
  }
  [button.disabled, busy.hidden] = [false, true];
  markStale();
  if (messages.childElementCount) return messages.scrollIntoView({ block: "nearest" });
  if (questions.querySelector("#waiting")) {
    questions.focus({ preventScroll: true });
    return questions.scrollIntoView();
  }
  outcome.focus({ preventScroll: true });
  button.scrollIntoView();
}

form.addEventListener("input", (event) => {
  edited = true;
  markStale();
  if (event.target.type === "file") {
    // An answer about one dike's line must never be taken for another's.
    filesChanged = true;
    questions.replaceChildren();
  }
  if (event.target.name === "profiles" && event.target.files.length) form.elements.analyse.checked = true;
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const data = new FormData(form);
  data.set("ask", "on");
  const bytes = [...data.values()].reduce((sum, value) => sum + (value.size ?? 0), 0);
  messages.replaceChildren();
  outcome.replaceChildren();
  history.replaceState(null, "", form.action);
  edited = filesChanged = false;
  markStale();
  if (bytes > Number(form.dataset.maxBytes)) return complain(form.dataset.tooLarge);
  follow(send(data));
});

// The next look at the job shows what came of a cancel, or that there is no answer.
job.addEventListener("submit", (event) => {
  event.preventDefault();
  fetch(event.target.action, { method: "POST", body: new FormData(event.target, event.submitter) }).catch(() => {});
});

// What was typed goes along to the other language, and so does a job that has not ended.
language.addEventListener("click", () => {
  const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value && typeof value === "string"));
  query.set("lang", language.lang);
  language.href = job.firstElementChild?.dataset.address ?? form.action;
  language.search = query;
});

stopping.addEventListener("submit", (event) => {
  if (!confirm(stopping.dataset.sure)) event.preventDefault();
});

// A file that is dropped beside its box would take the place of the page.
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => {
    if (event.dataTransfer.types.includes("Files") && event.target.type !== "file") event.preventDefault();
  });
}

if (job.childElementCount) follow();
