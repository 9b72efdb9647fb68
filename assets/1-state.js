// What the browser holds. The server keeps nothing, so every request carries what it needs from here.
// Dash loads these scripts in the order of their names.
window.epidash = {
  settings: null,
  link: null, // the scenario with every accepted edit
  solved: null, // the scenario that the results on view belong to
  stale: false,
  load: null, // a model, link or file waiting to be opened
  edits: [], // not yet accepted: unsent, on their way, or refused
  shapes: {},
  expected: new Map(), // what the server last said each component should hold
  options: {},

  idText: (id) => (typeof id === "string" ? id : JSON.stringify(id, Object.keys(id).sort())),

  propsOf(id) {
    try {
      return window.dash_component_api.getLayout(id)?.props;
    } catch {
      return undefined;
    }
  },

  // Leaves alone a component that is absent or already right, since every change costs a render.
  ensure(id, props) {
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

  toast(text, seconds = 4) {
    const toast = document.getElementById("toast");
    if (!toast) return;
    toast.textContent = text;
    clearTimeout(this.toastTimer);
    if (seconds) this.toastTimer = setTimeout(() => (toast.textContent = ""), seconds * 1000);
  },
};

window.dashMantineFunctions = {
  valueAtStop: (position, { stops }) => stops[Math.round(position)],
  sliderLabel: (value) =>
    value && Math.abs(value) < 1e-4 ? value.toExponential() : value?.toLocaleString("en", { maximumSignificantDigits: 6 }),
};
