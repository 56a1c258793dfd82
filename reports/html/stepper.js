// Moves through the configurations that the page already holds. It shows and hides; it makes no markup.
"use strict";

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function all(parent, selector) {
  return Array.from(parent.querySelectorAll(selector));
}

/** @type {Record<string, string | undefined>} */
const movesByKey = { ArrowLeft: "previous", ArrowRight: "next", Home: "first", End: "last" };

class Stepper {
  /**
   * @param {HTMLElement} root
   * @param {HTMLInputElement} slider
   */
  constructor(root, slider) {
    this.root = root;
    this.slider = slider;
    this.positions = root.dataset.positions || "";
    slider.addEventListener("input", () => this.show(slider.valueAsNumber));
    for (const button of all(root, "button")) {
      button.addEventListener("click", () => this.move(button.dataset.move || ""));
    }
    this.show(slider.valueAsNumber);
  }

  /**
   * @param {string} move
   * @returns {number}
   */
  destination(move) {
    const last = this.positions.length - 1;
    if (move === "first") return 0;
    if (move === "last") return last;
    return Math.max(0, Math.min(last, this.slider.valueAsNumber + (move === "next" ? 1 : -1)));
  }

  /** @param {string} move */
  move(move) {
    const words = this.show(this.destination(move));
    // Screen readers already announce a focused slider's value.
    if (document.activeElement !== this.slider) all(this.root, ".spoken")[0].textContent = words;
  }

  /**
   * @param {number} position
   * @returns {string} what is now on show, in words
   */
  show(position) {
    this.slider.valueAsNumber = position;
    for (const side of all(this.root, ".side")) {
      const snapshots = all(side, ".snapshot");
      const current = snapshots.filter((snapshot) => Number(snapshot.dataset.from) <= position).pop();
      for (const snapshot of snapshots) snapshot.hidden = snapshot !== current;
      side.classList.toggle("waits", current !== undefined && Number(current.dataset.from) < position);
    }
    for (const caption of all(this.root, ".caption")) {
      caption.hidden = caption.dataset.at !== this.positions[position];
    }
    // A disabled button would drop the focus.
    for (const button of all(this.root, "button")) {
      button.setAttribute("aria-disabled", String(this.destination(button.dataset.move || "") === position));
    }
    const headings = all(this.root, ".snapshot:not([hidden]) > p");
    const shown = headings.concat(all(this.root, ".caption:not([hidden])"));
    const words = shown.map((line) => line.textContent).join(". ");
    this.slider.setAttribute("aria-valuetext", words);
    return words;
  }

  /** How many pixels of its height are in the window. */
  visibleHeight() {
    if (this.root.closest("details:not([open])")) return 0;
    const { top, bottom } = this.root.getBoundingClientRect();
    return Math.min(bottom, window.innerHeight) - Math.max(top, 0);
  }
}

const steppers = all(document, ".stepper").flatMap((root) => {
  const slider = root.querySelector("input");
  return slider ? [new Stepper(root, slider)] : [];
});
for (const element of all(document, ".controls, .keys, .copy")) element.hidden = false;

for (const box of all(document, ".copyable")) {
  const [command, button] = all(box, ".command, .copy");
  button.addEventListener("click", async () => {
    const selection = window.getSelection();
    if (selection) selection.selectAllChildren(command);
    try {
      await navigator.clipboard.writeText(command.textContent || "");
      button.textContent = "Copied";
    } catch {
      // A page that is served without HTTPS has no such clipboard.
      button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
    }
  });
}

// The arrows move the stepper that has the focus, or else the one most in view. Home and End belong to the
// page unless a stepper has the focus.
document.addEventListener("keydown", (event) => {
  const move = movesByKey[event.key];
  if (!move || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const focus = document.activeElement;
  let stepper = steppers.find((each) => each.root.contains(focus));
  if (!stepper && event.key.startsWith("Arrow") && !(focus && focus.closest(".scrolls, .stepper"))) {
    const inView = steppers.filter((each) => each.visibleHeight() > 0);
    stepper = inView.sort((a, b) => b.visibleHeight() - a.visibleHeight())[0];
  }
  if (!stepper) return;
  event.preventDefault();
  stepper.move(move);
});

function openLinkedFinding() {
  const target = document.getElementById(window.location.hash.slice(1));
  if (target instanceof HTMLDetailsElement) target.open = true;
}
window.addEventListener("hashchange", openLinkedFinding);
openLinkedFinding();
