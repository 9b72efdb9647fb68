// The address holds the scenario and what is on view, so reload, back, forward and sharing all work.
(() => {
  const app = window.epidash;
  const IN_ADDRESS = ["tab", "question", "risk", "section", "view", "optimum", "draws", "strategy", "along"];
  const usual = (name) => app.settings.choices[name]?.[0];

  app.writeAddress = (replace = false) => {
    if (!app.link) return;
    const shown = IN_ADDRESS.filter((name) => app.options[name] && app.options[name] !== usual(name));
    const hash = app.link + shown.map((name) => `&${name}=${encodeURIComponent(app.options[name])}`).join("");
    if (hash !== location.hash) history[replace ? "replaceState" : "pushState"](null, "", hash);
  };

  app.readAddress = () => {
    const [link, ...rest] = location.hash.split("&");
    const given = new URLSearchParams(rest.join("&"));
    for (const name of IN_ADDRESS) {
      const choices = app.settings.choices[name];
      const value = given.get(name);
      app.setOption(name, choices && !choices.includes(value) ? choices[0] : (value ?? undefined));
    }
    ["view", "ranges"].forEach((form) => delete app.shapes[form]);
    if (link !== app.link) {
      // A damaged link must never leave other values on view.
      app.link = null;
      const value = link.slice(0, app.settings.mostBytes.link + 1);
      app.open(link.length > 1 ? { kind: "link", value, fromAddress: true } : { kind: "model", fromAddress: true });
    }
    app.advance();
  };

  window.addEventListener("hashchange", () => app.settings && app.readAddress());
})();
