// The search in the list of games.

document.getElementById("search").addEventListener("input", (event) => {
  const words = event.target.value.toLowerCase().split(/\s+/);
  for (const card of document.querySelectorAll(".card"))
    card.hidden = !words.every((word) => card.textContent.toLowerCase().includes(word));
});
