// The view is one plain object, and lives in the URL's fragment.

export function blank(changes = {}) {
  const view = { text: "", grammar: "", crossing: false, morphemes: false, steps: [], rank: 1 };
  return { ...view, ...changes };
}

// A step is one choice, which Undo takes back: "2:4" requires an arc, "2:4,3:4" two, and "2!4" forbids one.
function readStep(text) {
  const arcs = [...text.matchAll(/(\d+)[:!](\d+)/g)].map(([, word, head]) => [+word, +head]);
  return { arcs, required: !text.includes("!") };
}

export function readView() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return {
    text: fields.get("text") ?? "",
    grammar: fields.get("grammar") ?? "",
    crossing: fields.has("crossing"),
    morphemes: fields.has("morphemes"),
    steps: (fields.get("steps") ?? "").split(" ").map(readStep).filter((step) => step.arcs.length),
    rank: Math.max(1, parseInt(fields.get("rank")) || 1),
  };
}

export function writeView(view) {
  const fields = new URLSearchParams({ text: view.text, grammar: view.grammar });
  const steps = view.steps.map((step) => step.arcs.map((arc) => arc.join(step.required ? ":" : "!")).join(","));
  if (view.crossing) fields.set("crossing", 1);
  if (view.morphemes) fields.set("morphemes", 1);
  if (steps.length) fields.set("steps", steps.join(" "));
  if (view.rank > 1) fields.set("rank", view.rank);
  if (location.hash !== `#${fields}`) history.pushState(null, "", `#${fields}`);
}

export function queryOf(view) {
  const arcs = (required) => view.steps.filter((step) => step.required === required).flatMap((step) => step.arcs);
  return {
    text: view.text,
    grammar: view.grammar || null,
    projective: !view.crossing,
    require: arcs(true),
    forbid: arcs(false),
  };
}
