// Fetches the page's body once a second, until the run has ended.

/** @returns {Promise<void>} */
async function refresh() {
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  try {
    /** @type {{ended: boolean, body: string}} */
    const update = await (await fetch("live.json")).json();
    // Holds the page's height while its charts are drawn again, or it would scroll.
    main.style.minHeight = main.offsetHeight + "px";
    main.innerHTML = update.body;
    drawAll();
    requestAnimationFrame(() => (main.style.minHeight = ""));
    if (!update.ended) setTimeout(refresh, 1000);
  } catch {
    /** @type {HTMLElement} */ (main.querySelector(".lead")).textContent = "The run has ended, and Pullwise has left. These are the last figures that it gave.";
  }
}

setTimeout(refresh, 500);
