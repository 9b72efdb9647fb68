// What the browser holds. The server keeps nothing, so every request carries what it needs from here.
// Dash loads the scripts in the order of their names, and the others add to this one.
window.epidash = {
  settings: null, // `Settings` of epidash/web/protocol/exchange.py: every name and word shared with Python
  link: null, // the scenario with every accepted edit
  shown: null, // the scenario that the results on view belong to
  answered: undefined, // the last scenario whose answer arrived
  load: null, // a model, link or file waiting to be opened
  edits: [], // not yet accepted: on their way, or refused
  revision: 0, // counts loads and edits
  shapes: {}, // of the forms that have been drawn
  expected: new Map(), // what the server last said each component should hold
  options: {}, // the view state
  buttons: {}, // by the action that they handle

  idText: (id) => (typeof id === "string" ? id : JSON.stringify(id, Object.keys(id).sort())),

  element(name) {
    return document.getElementById(this.settings.elements[name]);
  },

  propsOf(id) {
    try {
      return window.dash_component_api.getLayout(id)?.props;
    } catch {
      return undefined;
    }
  },

  // Leaves alone a component that is absent or already right, since every change costs a render.
  ensure(id, props) {
    const element = ("children" in props || "figure" in props) && document.getElementById(this.idText(id));
    if (element?.dataset?.plain) return this.drawPlain(element, props.children);
    if (element?.dataset?.config) return this.drawChart(element, props.figure);
    const current = this.propsOf(id);
    const changed = Object.entries(props).filter(([name, value]) => !this.same(current?.[name], value));
    if (current && changed.length) dash_clientside.set_props(id, Object.fromEntries(changed));
  },

  same: (first, second) => first === second || JSON.stringify(first) === JSON.stringify(second),

  onView(when) {
    return Object.entries(when).every(([name, value]) => [this.options[name]].flat().includes(value));
  },

  pick(names) {
    return Object.fromEntries(names.filter((name) => name in this.options).map((name) => [name, this.options[name]]));
  },

  setOption(name, value) {
    // The last change is then the aim, which no earlier scenario shows.
    if (name === "aim" && value !== this.options.aim) delete this.options.before;
    if (name === "tab" && value === "uncertainty") this.options.uncertain = true;
    if (value === undefined) delete this.options[name];
    else this.options[name] = value;
    if (value !== undefined) this.ensure({ option: name }, { value });
  },

  setOptions(options) {
    Object.entries(options).forEach(([name, value]) => this.setOption(name, value ?? undefined));
    if (!this.load) this.writeAddress();
  },

  say(word, values = {}) {
    return this.settings.words[word].replace(/\{(\w+)\}/g, (_, name) => values[name]);
  },

  number(value, digits = 6) {
    return value.toLocaleString(document.documentElement.lang, { maximumSignificantDigits: digits });
  },

  toast(text, seconds = 4) {
    const toast = this.element("toast");
    if (!toast) return;
    toast.textContent = text;
    clearTimeout(this.toastTimer);
    if (seconds) this.toastTimer = setTimeout(() => (toast.textContent = ""), seconds * 1000);
  },
};

window.dashMantineFunctions = {
  // Screen readers are given this, and ARIA allows no exponent.
  valueAtStop(position, { stops }) {
    const value = stops[Math.round(position)];
    return value && Math.abs(value) < 1e-6 ? value.toLocaleString("en", { maximumSignificantDigits: 6 }) : value;
  },
  sliderLabel: (value, { blank, last }) => (blank && value === last ? blank : value == null ? "" : window.epidash.number(Number(value))),
};
