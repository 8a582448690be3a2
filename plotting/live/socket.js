// A panel's own socket to its kernel. GoNB has one too, but keeps one for the whole page, which the
// notebooks in JupyterLab's tabs take from each other, and it looks for the server at ws://host/ only.
//
// The kernel takes messages for one comm id, the last that anybody opened, from any socket. So this
// socket uses whichever id the kernel last acknowledged, and never competes with GoNB's.

// Returns the address of the kernel's socket, or null on a page that no Jupyter server made.
function kernelAddress(kernel) {
  const lab = document.getElementById("jupyter-config-data"); // also in Notebook 7
  const { baseUrl, wsUrl } = lab ? JSON.parse(lab.textContent) : document.body.dataset;
  if (!baseUrl) return null;
  const base = new URL(baseUrl, location.href);
  const origin = wsUrl ? new URL(decodeURIComponent(wsUrl)).origin : base.origin.replace(/^http/, "ws");
  return `${origin}${base.pathname}api/kernels/${kernel}/channels`;
}

// Keeps a socket open until the panel's cell ends, and returns the function that sends it a move.
// It calls these of the listener:
//   opened()      on each new socket; frames may have been lost before it
//   ready()       whenever the last move may have been lost, and can be sent again
//   frame(text)   for each frame
//   failed(why)   if there never was a socket
function connect(id, kernel, listener) {
  const openAgainAfter = 300; // ms; a new socket may miss the kernel's first answers
  const checkEvery = 10000; // ms; after a laptop's sleep a socket may be dead without saying so
  const longestPause = 5000; // ms between attempts to reconnect
  const firstAttempts = 3;

  const address = kernelAddress(kernel);
  const unique = () => Math.random().toString(36).slice(2);
  let socket = null;
  let commId = null;
  let everOpened = false;
  let failures = 0;
  let heard = true;
  let openTimer, checkTimer;

  function post(type, content) {
    if (socket?.readyState !== WebSocket.OPEN) return;
    const header = { msg_id: unique(), msg_type: type, session: id, username: "", version: "5.3" };
    socket.send(JSON.stringify({ channel: "shell", header, parent_header: {}, metadata: {}, content }));
  }

  function tell(address, value) {
    if (commId !== null) post("comm_msg", { comm_id: commId, data: { address, value } });
  }

  function openComm() {
    clearTimeout(openTimer);
    openTimer = setTimeout(openComm, openAgainAfter);
    post("comm_open", { comm_id: id, target_name: "gonb_comm", kernel_id: kernel, data: {} });
  }

  function receive({ header, parent_header: parent, content }) {
    heard = true;
    const display = content.transient?.display_id;
    const cellEnded = content.execution_state === "idle" && parent.msg_type === "execute_request";
    if (header.msg_type === "comm_msg" && content.data?.address === "#comm_open_ack") {
      clearTimeout(openTimer);
      commId = content.comm_id;
      tell("#heartbeat/pong", true); // the kernel may be waiting for an earlier cell's socket
      listener.ready();
    } else if (display === id + "/frame" && content.metadata.frame) {
      listener.frame(content.metadata.frame);
    } else if (display?.startsWith("gonb_websocket_") && content.data["text/html"]) {
      openComm(); // the kernel has dropped its comm, and waits for a new one
    } else if ((display === id && !content.data["text/html"]) || cellEnded) {
      hangUp();
    }
  }

  function hangUp() {
    clearTimeout(openTimer);
    clearInterval(checkTimer);
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
    commId = null;
  }

  function lost() {
    hangUp();
    failures++;
    if (!everOpened && failures === firstAttempts) listener.failed("the server refuses a socket to this kernel");
    else setTimeout(dial, Math.min(50 * 2 ** failures, longestPause));
  }

  function check() {
    if (!heard) return lost();
    heard = false;
    tell("#heartbeat/ping", true);
  }

  function dial() {
    // A panel that is off the page may have been cleared, or only scrolled out of JupyterLab's view.
    if (everOpened && !document.getElementById(id)) return void setTimeout(dial, longestPause);
    socket = new WebSocket(`${address}?session_id=${unique()}`);
    socket.onclose = lost;
    socket.onmessage = ({ data }) => {
      if (typeof data === "string") receive(JSON.parse(data));
    };
    socket.onopen = () => {
      everOpened = heard = true;
      failures = 0;
      checkTimer = setInterval(check, checkEvery);
      listener.opened();
      openComm();
    };
  }

  if (address === null) listener.failed("this is not a page of JupyterLab or Jupyter Notebook");
  else dial();
  return (move) => tell(id + "/move", move);
}
