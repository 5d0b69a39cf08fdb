// anywidget gives a widget two seconds to load. One that a slow browser loads later never hears the kernel again.
// This finds such a widget, hands its messages to the class that anywidget builds on, and asks for what it missed.

function catchUp({ model }) {
  model.widget_manager?.get_model(model.get("own_id")).then(async (widget) => {
    try {
      await widget._handle_comm_msg?.({ content: { data: {} } }); // an empty message, which a deaf widget rejects
    } catch {
      const { _handle_comm_msg: hear } = Object.getPrototypeOf(widget.constructor).prototype;
      widget.comm?.on_msg((message) => hear.call(widget, message));
      widget.comm?.send({ method: "request_state" }, {});
    }
  }, () => {});
}
