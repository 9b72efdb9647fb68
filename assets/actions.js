// What the user does to the scenario and the view: edits, choices, buttons and uploads.
(() => {
  const app = window.epidash;
  let uploads = 0;

  app.open = (load) => {
    app.load = load;
    app.edits = [];
    app.revision++;
    if (!load.from_address) app.settings.of_one_scenario.forEach((name) => delete app.options[name]);
  };

  function edit(kind, path, value, drag) {
    // A later edit of a field replaces the earlier one, and any action clears what was refused beneath it.
    const stacks = kind === "plan" || !path;
    const beneath = (other) => path && other.refused && other.path.startsWith(path.replace(/\.\d+$/, "") + ".") && kind !== "box";
    app.edits = app.edits.filter((other) => (stacks || other.path !== path) && !beneath(other));
    app.edits.push({ kind, path, value, drag });
    app.revision++;
    app.settings.of_one_scenario.forEach((name) => delete app.options[name]);
  }

  app.buttons.options = () => {};
  app.buttons.discard = () => app.open({ kind: "link", value: app.link });
  app.buttons.model_text = () => app.open({ kind: "model_text", value: app.element("model_text").value });

  function act({ action, path = "", value = "", options }, button) {
    if (action in app.buttons) app.buttons[action]({ path, value }, button);
    else if (app.settings.loads.includes(action)) app.open({ kind: action, value });
    else edit(action, path, value);
    const tab = app.options.tab;
    if (options) app.setOptions(JSON.parse(options));
    if (tab !== app.options.tab && action !== "reveal") app.buttons.reveal({ value: app.settings.elements.results });
    app.advance();
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-action]");
    if (button && app.settings) act(button.dataset, button);
  });

  // Calls `handle(id, value)` for each component whose change set off the running callback.
  function eachChange(handle) {
    if (!app.settings) return;
    for (const { prop_id: name, value } of dash_clientside.callback_context.triggered) {
      if (name.startsWith("{") && value != null) handle(JSON.parse(name.slice(0, name.lastIndexOf("."))), value);
    }
    app.advance();
  }

  function edited(id, value, drag) {
    const expected = app.expected.get(app.idText(id));
    const pending = app.edits.some((each) => each.path === id.path && !each.refused) || (app.load && !id.path);
    // Dash also reports the values that the server has just set.
    if (!pending && expected && (expected.value ?? expected.checked) === value) return;
    const elsewhere = app.settings.leads_elsewhere[`${id.input}=${value}`];
    if (elsewhere) {
      app.setOptions(elsewhere);
      if (expected) app.ensure(id, expected);
    } else if (app.settings.loads.includes(id.input)) app.open({ kind: id.input, value });
    else edit(id.input ?? "switch", id.path, value, drag);
  }

  // The edits of one `drag` make one change, and one step back.
  app.entered = (id, value, drag) => {
    edited(id, value, drag);
    app.advance();
  };

  function chosen(id, value) {
    const name = id.option ?? id.flag;
    if (name === "language") app.chooseLanguage(value);
    else if (!app.same(app.options[name], value)) app.setOptions({ [name]: value });
  }

  // A chart says in `meta.clicks` what a click on a point does: the action of a button, by the point's `customdata`.
  app.clickOnChart = (layout, click) => {
    const action = layout.meta?.clicks?.[click.points[0]?.customdata];
    if (action && document.body.dataset.results === "current") act(action);
  };

  function clicked(id, click) {
    dash_clientside.set_props(id, { clickData: null });
    app.clickOnChart(app.propsOf(id).figure.layout, click);
  }

  function uploaded(id, contents) {
    const { filename } = app.propsOf(id);
    const kind = id.upload;
    const most = app.settings.most_bytes[kind];
    // Otherwise the same file could not be opened twice.
    dash_clientside.set_props(id, { contents: null });
    if (contents.length * 0.75 > most + 200) return app.toast(app.say("too_large", { file: filename, megabytes: app.number(most / 1e6) }), 10);
    if (kind !== "data") return app.open({ kind: "file", value: contents });
    const answers = Object.keys(app.options).filter((name) => name.startsWith(app.settings.reading_prefix));
    answers.forEach((name) => delete app.options[name]);
    app.setOptions({ tab: "data", data: `${++uploads} ${filename}`, file: contents });
  }

  window.dash_clientside = Object.assign(window.dash_clientside ?? {}, {
    epidash: {
      start(settings) {
        app.settings = settings;
        app.showLanguage();
        app.readPins();
        app.readAddress();
        app.loadPlotly();
      },
      edited: () => eachChange(edited),
      chosen: () => eachChange(chosen),
      clicked: () => eachChange(clicked),
      uploaded: () => eachChange(uploaded),
    },
  });
})();
