// The parts of the page, made from the API's answers. Users' text only ever becomes a text node.

export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "onclick") node.addEventListener("click", value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat());
  return node;
}

export const digits = (count) => BigInt(count).toLocaleString("en");

export function percent(share) {
  if (share > 1 - 1e-9) return "100%";
  return share < 0.005 ? "<1%" : `${Math.min(99, Math.round(100 * share))}%`;
}

export function named(forms, number) {
  if (!number) return element("span", { class: "word" }, "root");
  return element("span", { class: "word", lang: "ko" }, element("small", {}, `${number}`), forms[number - 1]);
}

export const note = (text) => element("p", { class: "note" }, text);

function gulp(features) {
  const value = (own) => (typeof own === "object" ? `(${gulp(own)})` : own);
  return Object.entries(features).map(([name, own]) => `${name}:${value(own)}`).join("..");
}

export function reason(one) {
  const fix = one.fix ? [" Write ", element("b", { lang: "ko" }, one.fix), "."] : [];
  return element("p", {}, element("code", {}, one.rule), ` ${one.message}.`, fix);
}

export function fault(one, words) {
  const marked = words.flatMap((word, index) => [one.words.includes(index + 1) ? element("u", {}, word) : word, " "]);
  return element("li", {}, element("p", { class: "sentence", lang: "ko" }, marked), reason(one));
}

export function step(one, words, remove) {
  const [[word, head], ...more] = one.arcs;
  const arcs = more.length ? [`${one.arcs.length} arcs`] : [named(words, word), " → ", named(words, head)];
  const parts = [one.required ? "" : "not ", ...arcs, " ×"];
  const kind = one.required ? "chip" : "chip forbidden";
  return element("li", {}, element("button", { class: kind, title: "Remove this choice", onclick: remove }, parts));
}

export function detail(arc, arcs) {
  const forms = arcs.map((own) => own.form);
  const facts = [arc.label, arc.confidence !== null && `confidence ${percent(arc.confidence)}`, arc.crossing && "crossing"];
  const title = element("p", {}, named(forms, arc.dependent), " → ", named(forms, arc.head), ` ${facts.filter(Boolean).join(", ")}`);
  if (!arc.licence) return [title, note("No rule gives this arc.")];
  const row = (cell, ...texts) => element("tr", {}, texts.map((text) => element(cell, {}, text)));
  const ends = ["dependent", "head"].filter((side) => arc.licence[side]).map((side) => {
    const end = arc.licence[side];
    return row("td", side, `${end.form}/${end.category}`, gulp(end.bindings), gulp(end.features));
  });
  return [
    title,
    element("p", {}, element("code", {}, `rule ${arc.licence.rule}: ${arc.licence.statement}`)),
    element("table", {}, row("th", "", "morpheme", "the rule binds", "all features"), ends),
  ];
}

const SHOWN_HEADS = 3;

// The most doubtful words come first, each with its likeliest heads; the other heads unfold.
export function choices(ambiguities, words, choose) {
  const doubt = (one) => 1 - one.choices[0].probability;
  return ambiguities.toSorted((one, other) => doubt(other) - doubt(one)).map(({ word, choices: heads }) => {
    const rows = heads.map(({ head, count, probability }) => {
      const arc = `${word} ${words[word - 1]} to ${head ? `${head} ${words[head - 1]}` : "root"}`;
      const button = (name, required) =>
        element("button", { class: name.toLowerCase(), "aria-label": `${name} ${arc}`, onclick: () => choose({ arcs: [[word, head]], required }) }, name);
      return element(
        "div", { class: "choice", "data-arc": `${word}:${head}` },
        element("span", {}, "→ ", named(words, head)),
        element("meter", { value: probability, "aria-hidden": true }),
        element("span", { class: "number" }, percent(probability)),
        element("span", { class: "number left", title: "Parses with this arc" }, digits(count)),
        button("Require", true), button("Forbid", false),
      );
    });
    const rest = rows.splice(SHOWN_HEADS + (rows.length === SHOWN_HEADS + 1));
    const more = rest.length ? [element("details", {}, element("summary", {}, `${rest.length} more heads`), rest)] : [];
    return element("div", { class: "ambiguity" }, element("h4", {}, named(words, word)), element("div", {}, rows, more));
  });
}

export function alternative(parse, rank, best, show) {
  const forms = parse.arcs.map((arc) => arc.form);
  const changes = parse.arcs.filter((arc) => arc.changed).map((arc) => {
    const before = best.arcs[arc.dependent - 1];
    const how = arc.head !== before.head ? "" : arc.label !== before.label ? ` as ${arc.label}` : " in another reading";
    return element("mark", {}, named(forms, arc.dependent), " → ", named(forms, arc.head), how);
  });
  const first = parse.violations.length ? "the tree that breaks the least" : "the best";
  const what = rank === 1 ? first : changes.length ? changes : "differs inside a word";
  return element("li", {}, element(
    "button", { onclick: show },
    element("b", {}, `${rank}`), element("span", {}, what), element("span", { class: "number", title: "Score" }, parse.score.toFixed(2)),
  ));
}
