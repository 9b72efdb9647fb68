// The server places the plane's labels for the usual sizes of the plot. Where it is smaller still, as under a long
// headline, a label that would cover a more important one is hidden. They come most important first.
(() => {
  const LABELS = "#chart-plane .annotation";
  const cross = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  let due = false;

  function hideCrowded() {
    due = false;
    const taken = [];
    for (const label of document.querySelectorAll(LABELS)) {
      const box = label.querySelector("text")?.getBoundingClientRect();
      const crowded = box && taken.some((other) => cross(box, other));
      label.style.visibility = crowded ? "hidden" : "";
      if (box && !crowded) taken.push(box);
    }
  }

  document.addEventListener("chartdrawn", ({ target }) => {
    if (due || !target.closest("#chart-plane")) return;
    due = true;
    requestAnimationFrame(hideCrowded);
  });
})();
