// Jupyter's widgets without Jupyter: their messages go to and from the worker.

// One widget's line to its Python half. Jupyter calls it a comm.
class Line {
  constructor(id, send) {
    Object.assign(this, { comm_id: id, early: [], send: (data, callbacks, _, buffers) => send(id, data, callbacks, buffers) });
  }
  on_msg(listener) {
    this.listener = listener;
    setTimeout(() => this.hear()); // by then the widget has its state
  }
  hear(...messages) {
    this.early.push(...messages);
    // A widget that loaded late refuses messages until catch_up.js has mended it.
    if (this.listener) this.early.splice(0).forEach((message) => this.listener(message)?.catch(console.warn));
  }
  on_close(closed) {
    this.closed = closed;
  }
  close() {}
}

export class Widgets {
  constructor(HTMLManager, anywidget, worker) {
    this.manager = new HTMLManager({ loader: async () => anywidget });
    Object.assign(this, { worker, lines: new Map(), unanswered: new Map(), sent: 0 });
  }

  // Draws the page from the state that the build recorded.
  async open(recording, place) {
    const { page, widgets } = JSON.parse(new TextDecoder().decode(recording.get("opening")));
    for (const [id, data, count] of widgets) {
      this.hear("comm_open", id, data, Array.from({ length: count }, (_, i) => recording.get(`${id}.${i}`).slice()));
    }
    await this.manager.display_view(this.manager.create_view(await this.manager.get_model(page)), place);
  }

  hear(kind, id, data, buffers) {
    const views = buffers.map((bytes) => new DataView(bytes.buffer));
    const message = { content: { comm_id: id, data }, metadata: { version: "2.1.0" }, parent_header: {}, buffers: views };
    if (kind === "comm_open") {
      this.lines.set(id, new Line(id, this.send));
      this.manager.handle_comm_open(this.lines.get(id), message);
    }
    if (kind === "comm_msg") this.lines.get(id)?.hear(message);
    if (kind === "comm_close") this.lines.get(id)?.closed?.(message), this.lines.delete(id);
  }

  send = (id, data, callbacks, buffers = []) => {
    this.unanswered.set(++this.sent, callbacks);
    this.worker.postMessage({ id, json: JSON.stringify(data), buffers, number: this.sent });
    return String(this.sent);
  };

  done(number) {
    this.unanswered.get(number)?.iopub?.status?.({ content: { execution_state: "idle" } });
    this.unanswered.delete(number);
  }
}
