// Talking to the server. Each part has at most one request under way, so a fast drag leaves no queue.
(() => {
  const app = window.epidash;
  const panes = {};
  let serial = 0;
  let sent = null;
  let drawn = null;
  let waiting = [];
  let focused = null;

  const viewKey = () => JSON.stringify(app.pick(app.settings.viewOptions));
  const unsent = () => app.load || app.edits.some((edit) => !edit.refused && !sent?.edits.includes(edit));
  const formsOnView = () => Object.keys(app.settings.forms).filter((name) => app.onView(app.settings.forms[name]));
  const missingForm = () => formsOnView().some((name) => !(name in app.shapes));
  const mark = (id, busy) => document.getElementById(id)?.setAttribute("aria-busy", busy);

  // Sends whatever is needed to bring the page up to date.
  app.advance = () => {
    if (sent) return;
    if (unsent() || (app.link && (missingForm() || (!app.stale && drawn !== viewKey())))) return askScenario();
    waiting.splice(0).forEach((then) => then());
    if (app.solved) Object.keys(app.settings.panes).forEach(askPane);
  };

  // Waits a moment first, because a box that has just lost the focus has yet to report its text.
  app.whenSettled = (then) => setTimeout(() => (waiting.push(then), app.advance()), 80);

  function askScenario() {
    sent = { serial: ++serial, load: app.load, edits: [...app.edits], view: viewKey(), forms: formsOnView() };
    app.load = null;
    const { file, pins, ...options } = app.options;
    const edits = sent.edits.map(({ kind, path, value }) => ({ kind, path, value }));
    const current = drawn === sent.view ? app.solved : null;
    mark("solving", true);
    rememberFocus();
    dash_clientside.set_props("ask", {
      data: { serial: sent.serial, link: app.link, drawn: current, load: sent.load, edits, shapes: app.shapes, options },
    });
  }

  app.replied = (reply) => {
    if (reply?.serial !== sent?.serial || !sent) return;
    const request = sent;
    sent = null;
    app.edits = app.edits.filter((edit) => {
      const place = request.edits.indexOf(edit);
      edit.refused = reply.refused.includes(place);
      return place < 0 || edit.refused;
    });
    if (reply.link) {
      app.link = reply.link;
      app.shapes = reply.shapes;
      app.stale = !reply.solved;
      // Another model's results must not stay on view, even marked as out of date.
      app.solved = reply.solved ?? (reply.loaded ? null : app.solved);
      if (reply.solved) drawn = request.view;
      show(reply.state);
      if (!unsent() && (reply.loaded || !request.load)) app.writeAddress(request.load?.fromAddress);
    } else if (request.load?.fromAddress || !app.link) {
      app.solved = null;
    } else {
      app.stale = true;
    }
    // A form that the server failed to draw is not asked for again until the next edit.
    request.forms.forEach((name) => (app.shapes[name] ??= null));
    document.body.dataset.results = !app.solved ? "none" : app.stale ? "stale" : "current";
    mark("solving", false);
    restoreFocus();
    // The first two charts are drawn before anything else is asked for.
    setTimeout(app.advance);
  };

  function show(state) {
    const pending = new Set(app.edits.filter((edit) => !edit.refused).map((edit) => edit.path));
    app.expected = new Map(state.map(([id, props]) => [app.idText(id), props]));
    for (const [id, props] of state) {
      if (!pending.has(id.path ?? id.switch) && !(app.load && id.path === "")) app.ensure(id, props);
    }
  }

  function askPane(name) {
    const { when, uses } = app.settings.panes[name];
    const pane = (panes[name] ??= {});
    if (pane.serial || !app.onView(when)) return;
    const options = app.pick(uses);
    // The option `data` names the file, whose content is too long to compare.
    const key = JSON.stringify([app.solved, { ...options, file: null }]);
    if (key === pane.key && pane.done === null) return mark(`pane-${name}`, false);
    Object.assign(pane, { serial: ++serial, done: key === pane.key ? pane.done : 0, key });
    mark(`pane-${name}`, true);
    document.getElementById(`pane-${name}`)?.classList.toggle("filling", pane.done > 0);
    rememberFocus();
    dash_clientside.set_props(`ask-${name}`, { data: { serial: pane.serial, link: app.solved, options, done: pane.done } });
  }

  app.answered = (answers) => {
    for (const pane of Object.values(panes)) {
      const answer = answers.find((each) => each && each.serial === pane.serial);
      if (answer) Object.assign(pane, { serial: null, done: answer.done });
    }
    restoreFocus();
    app.advance();
  };

  // A redrawn part has new elements, and a keyboard user would be sent back to the top of the page.
  function rememberFocus() {
    const element = document.activeElement;
    const part = element?.closest(".content, .form, #summary");
    focused = part ? { part, place: focusable(part).indexOf(element) } : null;
  }

  const focusable = (part) => [...part.querySelectorAll("button, input:not([type=hidden]), [tabindex='0']")];

  function restoreFocus() {
    const last = focused;
    setTimeout(() => {
      if (!last || document.activeElement !== document.body) return;
      const elements = focusable(last.part);
      elements[Math.min(last.place, elements.length - 1)]?.focus({ preventScroll: true });
    }, 150);
  }

  // While the server restarts, keep trying: the request holds the whole scenario, so nothing is lost.
  const fetchOnce = window.fetch.bind(window);
  window.fetch = async (address, settings) => {
    if (!String(address).includes("_dash-update-component")) return fetchOnce(address, settings);
    for (let tries = 0; ; tries++) {
      const response = await fetchOnce(address, settings).catch(() => null);
      if (response && ![502, 503, 504].includes(response.status)) {
        if (!response.ok) app.toast(`The server refused a request (${response.status}). Reload the page: the address keeps your scenario.`, 0);
        else if (tries) app.toast("The server is back.");
        return response;
      }
      app.toast("Cannot reach the server, so the results are out of date. Your scenario is safe. Trying again…", 0);
      await new Promise((resume) => setTimeout(resume, Math.min(500 * (tries + 1), 5000)));
    }
  };
})();
