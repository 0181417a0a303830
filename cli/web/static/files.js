// The box for all files. A browser forgets the earlier files when more are chosen, so this keeps the list.
const box = document.getElementById("files");
const list = document.getElementById("chosen");
const chosen = new Map([...box.files].map((file) => [file.name, file]));

function showChosen() {
  const files = new DataTransfer();
  for (const file of chosen.values()) files.items.add(file);
  box.files = files.files;
  list.replaceChildren(...[...chosen.keys()].map(listItem));
}

function listItem(name) {
  const remove = Object.assign(document.createElement("button"), {
    type: "button", className: "link", textContent: list.dataset.remove, ariaLabel: `${list.dataset.remove} ${name}`,
  });
  remove.addEventListener("click", () => {
    chosen.delete(name);
    showChosen();
    box.dispatchEvent(new Event("input", { bubbles: true }));
    box.focus();
  });
  const item = document.createElement("li");
  item.append(name, remove);
  return item;
}

box.addEventListener("change", () => {
  for (const file of box.files) chosen.set(file.name, file);
  showChosen();
});

box.form.addEventListener("input", ({ target }) => {
  // The questions were about the files in their earlier roles.
  if (target.matches(".taken select")) {
    for (const question of document.querySelectorAll("#questions fieldset:has([type=radio])")) question.remove();
  }
  // Who fills in a value knows it.
  if (target.matches("#questions .field *")) target.closest("fieldset").querySelector("[value=known]").checked = true;
});

showChosen();
