// Carries out what the scheduler decides: fetches, aborts and waits. Dash's own callbacks cannot be aborted.
(() => {
  const app = window.epidash;
  const parts = {};

  const partNamed = (name) => (parts[name] ??= { state: app.scheduler.START });

  app.stateOf = (name) => partNamed(name).state;

  // `body()` gives the request for this `key`, and `show(reply, body)` puts its answer on the page.
  app.want = (name, key, body, show) => {
    const part = partNamed(name);
    if (key !== null && key !== part.state.key) Object.assign(part, { body: body(), show });
    tell(name, { type: "want", key });
  };

  // If the part's next request has this `body`, it needs no sending.
  app.know = (name, body, reply) => (partNamed(name).known = { body, reply });

  function tell(name, event, reply) {
    const part = parts[name];
    const [state, effects] = app.scheduler.step(part.state, event);
    part.state = state;
    effects.forEach((effect) => carryOut[effect.type](name, part, effect, reply));
  }

  function hear(name, event, reply) {
    tell(name, event, reply);
    app.advance();
  }

  function connection(state, text = "") {
    document.body.dataset.connection = state;
    app.element("connection").textContent = text;
  }

  const carryOut = {
    async send(name, part, { serial, done }) {
      part.controller = new AbortController();
      const { known } = part;
      part.known = null;
      if (known && app.same(known.body, part.body)) return queueMicrotask(() => hear(name, { type: "answered", serial }, known.reply));
      const body = JSON.stringify({ ...part.body, done, language: app.settings.language });
      const request = { method: "POST", headers: { "Content-Type": "application/json" }, body, signal: part.controller.signal };
      const response = await fetch(app.settings.route + name, request).catch(() => null);
      const reply = response?.ok ? await response.json().catch(() => null) : null;
      if (reply) hear(name, { type: "answered", serial, done: reply.done }, reply);
      else hear(name, { type: "failed", serial, status: response && !response.ok ? response.status : 0 });
    },
    abort: (name, part) => part.controller.abort(),
    wait(name, part, { serial, ms }) {
      connection("trying", app.say("unreachable"));
      setTimeout(() => hear(name, { type: "waited", serial }), ms);
    },
    recovered: () => app.toast(app.say("server_back")),
    giveUp: (name, part, { status, unreachable }) =>
      connection("lost", unreachable ? app.say("gave_up") : app.say(status === 504 ? "timed_out" : "refused", { status })),
    show(name, part, effect, reply) {
      if (Object.values(parts).every((each) => each.state.phase !== "failed")) connection("");
      app.keepingFocus(() => part.show(reply, part.body));
    },
  };

  app.buttons.try_again = () => {
    connection("");
    Object.keys(parts).forEach((name) => tell(name, { type: "again" }));
  };
})();
