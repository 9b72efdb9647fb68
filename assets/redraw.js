// Keeps the page in step with the scenario: first the inputs, then the answer, then whatever else is on view.
(() => {
  const app = window.epidash;
  const waiting = [];
  const failed = new Set();
  let painting = 0;
  let lastDrag;
  let accepted = 0; // the revision that `app.link` holds

  const unsent = () => accepted !== app.revision;
  const formsOnView = () => Object.keys(app.settings.forms).filter((name) => app.onView(app.settings.forms[name]));
  const leading = () => Object.keys(app.settings.panes).filter((name) => app.settings.panes[name].leads);
  const arrived = (name) => app.stateOf(name).shown === app.stateOf(name).key || app.stateOf(name).key === null;

  app.advance = () => {
    const { panes, parts } = app.settings;
    const forms = formsOnView();
    const wanted = unsent() || app.link;
    app.want(parts.inputs, wanted ? JSON.stringify([app.revision, forms, app.pick(app.settings.form_options)]) : null, inputsRequest, showInputs);
    const ready = !unsent() && app.shown !== null;
    leading().forEach((name) => wantPane(name, ready));
    // The answer has the machine to itself, and nothing is said about a scenario that has none.
    const answered = ready && !painting && leading().every((name) => arrived(name) && !failed.has(name));
    const others = Object.keys(panes).filter((name) => !panes[name].leads);
    others.forEach((name) => panes[name].follows || wantPane(name, answered, ready));
    others.forEach((name) => panes[name].follows && wantPane(name, answered && !app.scheduler.busy(app.stateOf(panes[name].follows)), ready));
    const lost = [parts.inputs, ...leading()].some((name) => app.stateOf(name).phase === "failed" || app.stateOf(name).tries);
    const stale = lost || app.edits.some((edit) => edit.refused) || leading().some((name) => failed.has(name));
    document.body.dataset.results = !app.shown ? (unsent() ? "waiting" : "none") : stale ? "stale" : "current";
    document.body.dataset.inputs = unsent() || app.scheduler.busy(app.stateOf(parts.inputs)) ? "pending" : "accepted";
    if (!unsent()) waiting.splice(0).forEach((then) => then());
  };

  // Runs once the edits are in, unless one is refused.
  app.withScenario = (then) => {
    const run = () => (app.link && !app.edits.length ? then(app.link) : app.toast(app.say("mend_first")));
    waiting.push(run);
    app.advance();
  };

  function inputsRequest() {
    const { link, load, shapes, revision } = app;
    const { panes, form_options } = app.settings;
    const onView = unsent() ? leading().filter((name) => app.onView(panes[name].when)) : [];
    const leads = Object.fromEntries(onView.map((name) => [name, app.pick(panes[name].uses)]));
    return { link, load, shapes, revision, edits: [...app.edits], forms: formsOnView(), options: app.pick(form_options), leading: leads };
  }

  function showInputs(reply, request) {
    const changed = unsent();
    const drag = request.edits.at(-1)?.drag;
    const dragGoesOn = drag !== undefined && drag === lastDrag;
    if (changed) lastDrag = drag;
    accepted = request.revision;
    app.load = null;
    app.edits = request.edits.filter((edit, place) => reply.refused.includes(place)).map((edit) => ({ ...edit, refused: true }));
    if (changed) {
      app.ensure(app.settings.elements.problems, { children: reply.problems });
      app.ensure(app.settings.elements.notice, { children: reply.notice });
    }
    if (!reply.link) return void (app.link || (app.shown = null));
    app.link = reply.link;
    app.shapes = reply.shapes;
    Object.entries(reply.options).forEach(([name, value]) => app.setOption(name, value ?? undefined));
    if (!app.edits.length && app.shown !== reply.link) {
      // Another model's results must not stay on view, even marked as out of date.
      if (reply.other_model) app.element("results").classList.add("replaced");
      const afresh = reply.other_model || (reply.loaded && request.load.kind !== "adopt");
      if (!dragGoesOn) app.setOption("before", afresh ? undefined : app.answered);
      app.shown = reply.link;
      for (const [name, answer] of Object.entries(reply.answers)) app.know(name, { link: reply.link, options: request.leading[name] }, answer);
      // The server can work on the answer while the forms are filled in.
      leading().forEach((name) => wantPane(name, true));
    }
    reply.updates.forEach(([id, props]) => app.ensure(id, props));
    const redrawn = reply.updates.map(([id]) => id.form);
    for (const [id, props] of reply.state) {
      app.expected.set(app.idText(id), props);
      const { value, ...looks } = props;
      if (id.input === "box") app.fillBox(id, value);
      if (id.input === "slider") app.placeSlider(id, props);
      else app.ensure(id, id.input === "box" && !redrawn.includes(id.form) ? looks : props);
    }
    if (changed && (reply.loaded || !request.load)) app.writeAddress(dragGoesOn || request.load?.from_address);
  }

  function wantPane(name, ready, soon = ready) {
    const { when, uses, charts } = app.settings.panes[name];
    const options = app.pick(uses);
    // The option `data` names the file, whose content is too long to compare.
    const key = app.onView(when) && app.shown ? JSON.stringify([app.shown, { ...options, file: null }]) : null;
    app.want(name, ready ? key : null, () => ({ link: app.shown, options }), (reply, request) => showPane(name, reply, request));
    if (key === null) failed.delete(name);
    const state = app.stateOf(name);
    const due = key !== null && document.body.dataset.connection !== "lost" && (unsent() || (soon && !failed.size && key !== state.shown));
    const pane = document.getElementById(`pane-${name}`);
    const busy = due || app.scheduler.busy(state);
    pane?.setAttribute("aria-busy", busy);
    pane?.classList.toggle("filling", state.done > 0);
    charts.forEach((chart) => document.getElementById(`chart-${chart}`)?.classList.toggle("due", busy && !state.done));
  }

  function showPane(name, reply, request) {
    for (const [id, props] of reply.updates) {
      app.ensure(id, props);
      const summary = props.figure && document.getElementById(`summary-${id.standing}`);
      if (summary) summary.textContent = props.figure.layout.meta?.summary || props.figure.layout.meta?.title || app.say("chart_not_ready");
    }
    if (!app.settings.panes[name].leads) return;
    // The answer is painted before anything else is asked for.
    painting++;
    setTimeout(() => (painting--, app.advance()), 40);
    if (reply.failed) failed.add(name);
    else {
      failed.delete(name);
      app.answered = request.link;
      app.element("results").classList.remove("replaced");
    }
    document.querySelectorAll("[data-field]").forEach((field) => field.classList.toggle("blamed", reply.blamed.includes(field.dataset.field)));
  }
})();
