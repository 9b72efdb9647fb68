// What the user does: edits, choices, buttons and uploads.
(() => {
  const app = window.epidash;
  const PINS = "epidash.pins.1";
  const LOADS = ["model", "preset", "link"];
  let uploads = 0;
  let exports = 0;

  app.open = (load) => {
    app.load = load;
    app.edits = [];
    if (!load.fromAddress) ["optimum", "strategy"].forEach((name) => delete app.options[name]);
  };

  function edit(kind, path, value) {
    // A later edit of a field replaces the earlier one, and any action clears what was refused beneath it.
    const stacks = kind === "plan" || !path;
    const beneath = (other) => path && other.refused && other.path.startsWith(path.replace(/\.\d+$/, "") + ".") && kind !== "box";
    app.edits = app.edits.filter((other) => (stacks || other.path !== path) && !beneath(other));
    app.edits.push({ kind, path, value });
    delete app.options.optimum;
  }

  app.setOption = (name, value) => {
    if (value === undefined) delete app.options[name];
    else app.options[name] = value;
    if (name === "tab" && value === "uncertainty") app.options.uncertain = true;
    if (value !== undefined) app.ensure({ option: name }, { value });
  };

  function setOptions(options) {
    Object.entries(options).forEach(([name, value]) => app.setOption(name, value));
    if (!app.load) app.writeAddress();
  }

  function readPins() {
    try {
      const pins = JSON.parse(localStorage.getItem(PINS) ?? "[]");
      app.options.pins = pins.filter((pin) => typeof pin === "string");
    } catch {
      app.options.pins ??= [];
    }
  }

  function writePins(pins, message) {
    app.options.pins = pins;
    try {
      localStorage.setItem(PINS, JSON.stringify(pins));
      app.toast(message);
    } catch {
      app.toast("This browser cannot store pins, so they will be gone when the page closes.", 8);
    }
    app.advance();
  }

  // Runs once the edits are in, unless one of them is refused.
  const withScenario = (then) =>
    app.whenSettled(() => (app.link && !app.edits.length ? then(app.link) : app.toast("Mend the marked input first.")));

  function reveal(id) {
    const element = document.getElementById(id);
    element.scrollIntoView({ block: "start" });
    element.focus({ preventScroll: true });
  }

  const buttons = {
    options() {},
    discard: () => app.open({ kind: "link", value: app.link }),
    reveal: ({ value }) => setTimeout(() => reveal(value), 50),
    details() {
      setOptions({ tab: "overview", details: ["search"] });
      setTimeout(() => reveal("pane-search"), 400);
    },
    model_text: () => app.open({ kind: "model_text", value: document.getElementById("model-text").value }),
    pin: () =>
      withScenario((link) => {
        readPins();
        if (app.options.pins.includes(link)) app.toast("This scenario is pinned already.");
        else if (app.options.pins.length >= app.settings.mostPins) app.toast("There is no room for another pin. Remove one under Side by side.");
        else writePins([...app.options.pins, link], "Pinned. See it under Side by side.");
      }),
    unpin: ({ value }) => writePins(app.options.pins.filter((pin) => pin !== value), "Removed."),
    copy: () =>
      withScenario(async () => {
        try {
          await navigator.clipboard.writeText(location.href);
          app.toast("Link copied. It holds the whole scenario.");
        } catch {
          window.prompt("Copy this link. It holds the whole scenario.", location.href);
        }
      }),
    export: ({ value }) =>
      withScenario((link) => {
        const address = location.origin + location.pathname;
        app.toast("Preparing the file…", 0);
        dash_clientside.set_props("ask-export", { data: { serial: ++exports, link, kind: value, address, options: app.pick(["draws", "uncertain"]) } });
      }),
    image({ value }, button) {
      const plot = button.closest(".chart").querySelector(".js-plotly-plot");
      const title = plot?.layout?.meta?.title;
      if (!title || app.stale) return app.toast("This chart is not up to date yet.");
      const text = title.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
      const heading = { text, x: 0.02, y: 1, yref: "container", yanchor: "top", pad: { t: 14 }, font: { size: 16 } };
      const layout = { ...plot.layout, title: heading, margin: { ...plot.layout.margin, t: 80 } };
      const filename = `epidash-${title.toLowerCase().replace(/[^a-z0-9]+/g, "-").slice(0, 60)}`;
      const size = { width: Math.max(plot.clientWidth, 900), height: Math.max(plot.clientHeight + 40, 540) };
      Plotly.downloadImage({ data: plot.data, layout }, { format: value, filename, scale: value === "png" ? 2 : 1, ...size });
    },
  };

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-action]");
    if (!button || !app.settings) return;
    const { action, path = "", value = "", options } = button.dataset;
    if (action in buttons) buttons[action](button.dataset, button);
    else if (LOADS.includes(action)) app.open({ kind: action, value });
    else edit(action, path, value);
    if (options) setOptions(JSON.parse(options));
    app.advance();
  });

  window.addEventListener("storage", () => app.settings && (readPins(), app.advance()));

  // Calls `handle(id, value)` for each component whose change set off the running callback.
  function eachChange(handle) {
    for (const { prop_id: name, value } of dash_clientside.callback_context.triggered) {
      if (name.startsWith("{")) handle(JSON.parse(name.slice(0, name.lastIndexOf("."))), value);
    }
    if (app.settings) app.advance();
  }

  function openData(name, contents) {
    for (const option of Object.keys(app.options).filter((each) => each.startsWith("read_"))) delete app.options[option];
    setOptions({ data: `${++uploads} ${name}`, file: contents });
  }

  window.dash_clientside = Object.assign(window.dash_clientside ?? {}, {
    epidash: {
      start(settings) {
        app.settings = settings;
        readPins();
        app.readAddress();
      },
      replied: (reply) => void app.replied(reply),
      answered: (answers) => void app.answered(answers),
      exported: (result) => app.toast(result.problem ?? "", 10),
      edited: () =>
        eachChange((id, value) => {
          const path = id.path ?? id.switch;
          const expected = app.expected.get(app.idText(id));
          const pending = app.edits.some((each) => each.path === path && !each.refused) || (app.load && !path);
          // Dash also reports the values that the server has just set.
          if (value == null || (!pending && expected && (expected.value ?? expected.checked) === value)) return;
          if (id.input === "model" && value === "own-model") {
            setOptions({ tab: "model", section: "own" });
            if (expected) app.ensure(id, expected);
          } else if (LOADS.includes(id.input)) app.open({ kind: id.input, value });
          else edit(id.input ?? "switch", path, value);
        }),
      chosen: () =>
        eachChange((id, value) => {
          const name = id.option ?? id.flag;
          if (app.settings && value != null && !app.same(app.options[name], value)) setOptions({ [name]: value });
        }),
      clicked: () =>
        eachChange((id, click) => {
          const strategy = click?.points[0]?.customdata;
          if (!strategy) return;
          setOptions({ tab: "compare", strategy });
          dash_clientside.set_props(id, { clickData: null });
          document.getElementById("chart-strategy-plan")?.scrollIntoView({ block: "nearest" });
        }),
      uploaded: () =>
        eachChange((id, contents) => {
          if (!contents) return;
          const { filename } = app.propsOf(id);
          const most = app.settings.mostBytes[id.upload];
          // Otherwise the same file could not be opened twice.
          dash_clientside.set_props(id, { contents: null });
          if (contents.length * 0.75 > most + 200) app.toast(`${filename} is over the limit of ${most / 1e6} MB. Use a smaller file.`, 10);
          else if (id.upload === "data") openData(filename, contents);
          else app.open({ kind: "file", value: contents });
        }),
    },
  });
})();
