// The view is one plain object, and lives in the URL's fragment.

export function blank(changes = {}) {
  const view = { text: "", grammar: "", crossing: false, morphemes: false, steps: [], rank: 1 };
  return { ...view, ...changes };
}

// A step is a choice that the user made: "2:4" requires that arc, and "2!4" forbids it.
export function readView() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const steps = [...(fields.get("steps") ?? "").matchAll(/(\d+)([:!])(\d+)/g)];
  return {
    text: fields.get("text") ?? "",
    grammar: fields.get("grammar") ?? "",
    crossing: fields.has("crossing"),
    morphemes: fields.has("morphemes"),
    steps: steps.map(([, word, sign, head]) => ({ word: +word, head: +head, required: sign === ":" })),
    rank: Math.max(1, parseInt(fields.get("rank")) || 1),
  };
}

export function writeView(view) {
  const fields = new URLSearchParams({ text: view.text, grammar: view.grammar });
  const steps = view.steps.map((step) => `${step.word}${step.required ? ":" : "!"}${step.head}`);
  if (view.crossing) fields.set("crossing", 1);
  if (view.morphemes) fields.set("morphemes", 1);
  if (steps.length) fields.set("steps", steps.join(" "));
  if (view.rank > 1) fields.set("rank", view.rank);
  if (location.hash !== `#${fields}`) history.pushState(null, "", `#${fields}`);
}

export function queryOf(view) {
  const arcs = (required) => view.steps.filter((step) => step.required === required).map((s) => [s.word, s.head]);
  return {
    text: view.text,
    grammar: view.grammar || null,
    projective: !view.crossing,
    require: arcs(true),
    forbid: arcs(false),
  };
}
