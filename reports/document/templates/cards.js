// A link to a folded card opens it, also when the reader has folded it again since.
const unfold = (hash) => document.getElementById(hash.slice(1))?.setAttribute("open", "");
unfold(location.hash);
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link) unfold(link.getAttribute("href"));
});
