// Picking the pipe's place on the sketch. This only fills in the offset: the server draws what the form holds.
const STEP_M = 0.5;
const FINE_STEP_M = 0.1;
const STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 };
const sketch = document.getElementById("sketch");
const offset = document.getElementById("offset_m");
const language = document.documentElement.lang;
let offsetM = 0;
let lastAsked = 0;

function drawn() {
  const { from, to, offset } = sketch.querySelector("svg").dataset;
  return { fromM: Number(from), toM: Number(to), atM: Number(offset) };
}

function describe() {
  const { fromM, toM, atM } = drawn();
  offsetM = atM;
  [sketch.ariaValueMin, sketch.ariaValueMax, sketch.ariaValueNow] = [fromM, toM, atM];
  sketch.ariaValueText = sketch.querySelector("p").textContent;
}

async function redraw() {
  const asked = ++lastAsked;
  const query = new URLSearchParams(new FormData(offset.form));
  query.set("lang", language);
  const response = await fetch(`${sketch.dataset.address}?${query}`);
  const drawing = await response.text();
  if (asked !== lastAsked || !response.ok) return;
  sketch.innerHTML = drawing;
  describe();
}

function place(atM) {
  const { fromM, toM } = drawn();
  offsetM = Math.round(Math.min(Math.max(atM, fromM), toM) * 10) / 10;
  offset.value = String(offsetM).replace(".", language === "nl" ? "," : ".");
  // The other ways to give a place would contradict it.
  for (const name of ["position", "toe_distance_m", "side"]) offset.form.elements[name].value = "";
  offset.dispatchEvent(new Event("input", { bubbles: true }));
}

function placeAtPointer(event) {
  const { fromM, toM } = drawn();
  const { left, width, bottom } = sketch.querySelector("svg").getBoundingClientRect();
  if (event.clientY > bottom) return;
  const atM = fromM + ((event.clientX - left) / width) * (toM - fromM);
  place(Math.round(atM / STEP_M) * STEP_M);
}

sketch.addEventListener("click", placeAtPointer);
sketch.addEventListener("pointerdown", (event) => sketch.setPointerCapture(event.pointerId));
sketch.addEventListener("pointermove", (event) => {
  if (event.pointerType === "mouse" && sketch.hasPointerCapture(event.pointerId)) placeAtPointer(event);
});

sketch.addEventListener("keydown", (event) => {
  const stepM = event.shiftKey ? FINE_STEP_M : STEP_M;
  const atM = { Home: drawn().fromM, End: drawn().toM }[event.key] ?? offsetM + STEPS[event.key] * stepM;
  if (Number.isNaN(atM) || event.altKey || event.ctrlKey) return;
  event.preventDefault();
  place(atM);
});

offset.form.addEventListener("input", redraw);
describe();
