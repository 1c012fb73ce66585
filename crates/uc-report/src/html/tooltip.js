// Shows a shape's details at once, and on touch. Without scripts the browser shows them itself.
const tip = document.getElementById("tip");
function showTip(event) {
  const shape = event.target;
  const title = shape.tagName === "rect" && shape.querySelector("title");
  if (title) {
    shape.dataset.tip = title.textContent;
    title.remove();
  }
  tip.hidden = !shape.dataset?.tip;
  if (tip.hidden) return;
  tip.textContent = shape.dataset.tip;
  const right = document.documentElement.clientWidth - tip.offsetWidth - 8;
  const above = event.clientY - tip.offsetHeight - 12;
  tip.style.left = Math.max(8, Math.min(event.clientX + 14, right)) + "px";
  tip.style.top = (above < 8 ? event.clientY + 20 : above) + "px";
}
addEventListener("pointermove", showTip);
addEventListener("pointerdown", showTip);
addEventListener("scroll", () => (tip.hidden = true));
