// With socket.js, the body of a function of id, the panel's element; kernel, Jupyter's id of the
// kernel; and dials, the controls.

const positions = dials.map((dial) => dial.start);
let panel = null;
let serial = Date.now(); // above those of the same panel before the page was reloaded
let lastMove = null;
let done = false;
let unanswered = null; // a timer, while the last move sent has had no frame
let held = false; // whether a move waits for that answer

// A front end may run the script before it puts the output on the page.
let painting = new Promise(function find(resolve) {
  panel = document.getElementById(id);
  if (panel === null) setTimeout(find, 50, resolve);
  else resolve();
}).then(wire);

const post = connect(id, kernel, { opened: send, ready: () => post(lastMove), frame: receive, failed });

function send() {
  clearTimeout(unanswered);
  held = false;
  // Were every step of a drag sent at once, each would cancel the last and nothing would be drawn.
  unanswered = setTimeout(release, 150);
  lastMove = JSON.stringify({ serial: ++serial, positions, done });
  post(lastMove);
}

function release() {
  clearTimeout(unanswered);
  unanswered = null;
  if (held) send();
}

function moved() {
  panel.dataset.state = "busy";
  if (unanswered === null) send();
  else held = true;
}

async function paint(frame) {
  const old = panel.querySelector("img");
  if (frame.png) {
    // Swapping in a decoded image leaves no moment without one.
    const image = new Image();
    image.alt = old.alt;
    image.src = "data:image/png;base64," + frame.png;
    await image.decode().catch(() => {});
    old.replaceWith(image);
  } else if (frame.kind === "picture") {
    old.style.display = "none";
  }
  if (frame.kind !== "end") panel.querySelector("pre").textContent = frame.text;
  if (frame.kind !== "picture" && frame.serial === serial && !held) panel.dataset.state = frame.kind;
}

function receive(message) {
  const frame = JSON.parse(message);
  painting = painting.then(() => paint(frame));
  if (frame.serial === serial) release();
}

function failed(why) {
  painting = painting.then(() => {
    for (const control of panel.querySelectorAll("input, select, button")) control.disabled = true;
    return paint({ serial, kind: "error", text: `The controls cannot work: ${why}.` });
  });
}

function wire() {
  panel.querySelectorAll("input, select").forEach((input, i) => {
    const dial = dials[i];
    if (!dial.menu) input.max = dial.texts.length - 1;
    input.value = dial.start;
    input.dataset.texts = JSON.stringify(dial.texts); // for programs that drive the page
    const label = () => {
      if (dial.menu) return;
      input.nextElementSibling.textContent = input.ariaValueText = dial.texts[input.value];
    };
    label();
    input.addEventListener("input", () => {
      positions[i] = Number(input.value);
      label();
      moved();
    });
  });
  panel.querySelector("button").addEventListener("click", () => {
    done = true;
    send();
  });
  // Jupyter would take the arrow keys for moving between cells.
  panel.addEventListener("keydown", (event) => event.stopPropagation());
}
