// Sorting and filtering for the tables that ask for it. Without scripts the page is whole, in its given order.
const dutch = document.documentElement.lang === "nl";
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
const number = (text) => parseFloat((dutch ? text.replaceAll(".", "").replace(",", ".") : text.replaceAll(",", "")).replace("<", ""));

for (const table of document.querySelectorAll("table.interactive")) {
  const body = table.tBodies[0];
  const rows = [...body.rows];
  const filter = document.createElement("input");
  const count = document.createElement("output");
  filter.type = "search";
  filter.placeholder = filter.ariaLabel = document.currentScript.dataset.filterHint;
  const bar = document.createElement("p");
  bar.className = "filter";
  bar.append(filter, count);
  table.parentElement.before(bar);

  filter.addEventListener("input", () => {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    for (const row of rows) {
      const cells = [...row.cells].map((cell) => cell.textContent.trim().toLowerCase());
      // A name may hold these letters too, so a verdict must be a whole cell.
      const has = (word) => cells.some((cell) => (word === "fv" || word === "vb" ? cell === word : cell.includes(word)));
      row.hidden = !words.every(has);
    }
    count.value = words.length ? `${rows.filter((row) => !row.hidden).length} / ${rows.length}` : "";
  });

  for (const heading of table.tHead.rows[0].cells) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of heading.parentElement.cells) other.ariaSort = null;
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      const text = (row) => row.cells[heading.cellIndex].textContent.trim();
      const byNumber = (a, b) => isNaN(a) - isNaN(b) || sign * (a - b) || 0;
      const isNumeric = heading.classList.contains("number");
      rows.sort((a, b) => (isNumeric ? byNumber(number(text(a)), number(text(b))) : sign * collator.compare(text(a), text(b))));
      body.append(...rows);
    });
  }
}
