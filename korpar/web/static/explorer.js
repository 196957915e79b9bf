// Keeps the page, the URL and the server's answer in step.

import * as panels from "./panels.js";
import { blank, queryOf, readView, writeView } from "./state.js";

const PARSES = 8;
const LIKELY = 0.9;
const $ = (id) => document.getElementById(id);

let view = readView();
let answer = null;
let pending = new AbortController();

async function post(route, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(`/api/${route}`, { method: "POST", headers, body: JSON.stringify(body), signal });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ detail: `the server answered ${response.status}` }));
  throw new Error(refusal.detail);
}

function report(error) {
  if (error?.name === "AbortError") return;
  $("error").hidden = !error;
  $("error").textContent = error instanceof TypeError ? "The server does not answer. Is korpar serve running?" : error?.message;
}

function go(changes) {
  view = { ...view, rank: 1, ...changes };
  writeView(view);
  return load();
}

// A newer request cancels an older one, so a slow answer never replaces a newer view.
async function load() {
  pending.abort();
  const { signal } = (pending = new AbortController());
  $("text").value = view.text;
  $("grammar").value = view.grammar || $("grammar").options[0].value;
  $("crossing").checked = view.crossing;
  $("morphemes").checked = view.morphemes;
  $("welcome").hidden = Boolean(view.text);
  document.body.setAttribute("aria-busy", true);
  let found = null;
  try {
    const query = { ...queryOf(view), k: PARSES, morphemes: view.morphemes };
    if (view.text) found = await (await post("parse", query, signal)).json();
    report(null);
  } catch (error) {
    report(error);
  }
  if (signal.aborted) return;
  answer = found;
  $("result").hidden = !answer;
  if (answer) showForest();
  document.body.setAttribute("aria-busy", false);
}

async function narrow(steps) {
  if (document.body.getAttribute("aria-busy") === "true") return;
  await go({ steps });
  // The button that had the focus is gone.
  if (document.activeElement === document.body || document.activeElement.disabled) {
    ($("choices").querySelector("button") ?? $("count")).focus({ preventScroll: true });
  }
}

// Among the open choices: the heads that are likely, and those of the parse that is shown.
function likelyArcs() {
  const likely = (answer.ambiguities ?? []).filter(({ choices }) => choices[0].probability >= LIKELY);
  return likely.map(({ word, choices }) => [word, choices[0].head]);
}

function shownArcs() {
  return (answer.ambiguities ?? []).map(({ word }) => [word, answer.parses[view.rank - 1].word_heads[word - 1]]);
}

function showForest() {
  const { count, words, ambiguities, parses } = answer;
  const total = count === null ? "Not counted" : `${panels.digits(count)} parse${count === "1" ? "" : "s"}`;
  $("count").textContent = total;
  $("unfinished").hidden = !answer.unfinished;
  $("unfinished").textContent = `Unfinished: ${answer.unfinished}`;
  $("undo").disabled = !view.steps.length;
  $("likely").disabled = !likelyArcs().length;
  $("keep").disabled = !ambiguities?.length;
  $("narrowing").replaceChildren(
    ...view.steps.map((step, index) => panels.step(step, words, () => narrow(view.steps.toSpliced(index, 1)))),
  );
  $("faults").replaceChildren(...parses[0].violations.map((one) => panels.fault(one, words)));
  const settled = count === "0" ? "The grammar allows no parse." : "Every word has only one possible head.";
  $("choices").replaceChildren(...(ambiguities?.length
    ? panels.choices(ambiguities, words, (step) => narrow([...view.steps, step]))
    : [panels.note(ambiguities ? settled : "The choices were not found in time. Require an arc under “Why not?”.")]));
  $("parses").replaceChildren(...parses.map((parse, index) => panels.alternative(parse, index + 1, parses[0], () => {
    view.rank = index + 1;
    writeView(view);
    showTree();
    $("diagram").scrollIntoView({ block: "nearest" });
  })));
  const options = () => words.map((word, index) => new Option(`${index + 1} ${word}`, index + 1));
  $("why-word").replaceChildren(...options());
  $("why-head").replaceChildren(...options(), new Option("root", 0));
  $("why-head").selectedIndex = 1;
  $("reasons").replaceChildren();
  showTree();
}

function showTree() {
  view.rank = Math.min(view.rank, answer.parses.length);
  const { svg, arcs } = answer.parses[view.rank - 1];
  [...$("parses").children].forEach((item, index) => item.firstChild.setAttribute("aria-pressed", index + 1 === view.rank));
  $("diagram").replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  $("detail").replaceChildren(panels.note("Choose a word or an arc to see the rule and the features behind it."));
  const tokens = [...$("diagram").querySelectorAll(".token")];
  tokens.forEach((token, index) => {
    const { form, head, label } = arcs[index];
    token.setAttribute("role", "button");
    token.setAttribute("tabindex", index ? -1 : 0);
    token.setAttribute("aria-label", `${form}, ${label} of ${head ? arcs[head - 1].form : "the sentence"}`);
    token.addEventListener("focus", () => select(arcs, index + 1));
    token.addEventListener("keydown", (event) => {
      const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: tokens.length - 1 }[event.key];
      if (next === undefined || event.altKey) return;
      event.preventDefault();
      tokens[next]?.focus();
    });
  });
  for (const group of $("diagram").querySelectorAll("[data-node]")) {
    group.addEventListener("click", () => tokens[group.dataset.node - 1].focus({ preventScroll: true }));
  }
  const changed = arcs.findIndex((arc) => arc.changed);
  if (changed >= 0) $("diagram").scrollLeft = tokens[changed].getBBox().x - $("diagram").clientWidth / 3;
}

function select(arcs, number) {
  for (const group of $("diagram").querySelectorAll("[data-node]")) {
    const chosen = group.dataset.node === `${number}`;
    group.classList.toggle("selected", chosen);
    if (group.matches(".token")) group.setAttribute("tabindex", chosen ? 0 : -1);
  }
  $("detail").replaceChildren(...panels.detail(arcs[number - 1], arcs));
}

async function askWhyNot() {
  const arc = { word: +$("why-word").value, head: +$("why-head").value };
  const { reasons } = await (await post("why-not", { ...queryOf(view), ...arc }, pending.signal)).json();
  const onclick = () => narrow([...view.steps, { arcs: [[arc.word, arc.head]], required: true }]);
  const possible = panels.element("p", {}, "Nothing excludes this arc. ", panels.element("button", { onclick }, "Require it"));
  $("reasons").replaceChildren(...(reasons.length ? reasons.map(panels.reason) : [possible]));
}

async function download(format) {
  const response = await post("export", { ...queryOf(view), format, rank: view.rank, morphemes: view.morphemes });
  const href = URL.createObjectURL(await response.blob());
  panels.element("a", { href, download: `parse.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

// The choices number the words, so they outlive only a change that keeps the sentence and the grammar.
function submit() {
  const [text, grammar] = [$("text").value.trim(), $("grammar").value];
  const steps = text === view.text && grammar === (view.grammar || grammar) ? view.steps : [];
  go({ text, grammar, steps, crossing: $("crossing").checked, morphemes: $("morphemes").checked });
}

function listen(examples) {
  $("query").addEventListener("submit", (event) => (event.preventDefault(), submit()));
  // The Enter that ends a syllable belongs to the input method. Safari marks it only by its key code.
  $("text").addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.isComposing || event.keyCode === 229)) event.preventDefault();
  });
  for (const id of ["grammar", "crossing", "morphemes"]) $(id).addEventListener("change", submit);
  $("example").addEventListener("change", ({ target }) => {
    if (!target.value) return;
    const { text, grammar, crossing = false } = examples[target.value];
    go(blank({ text, grammar, crossing, morphemes: view.morphemes }));
  });
  $("text").addEventListener("input", () => ($("example").value = ""));
  $("why").addEventListener("submit", (event) => {
    event.preventDefault();
    askWhyNot().catch((error) => error.name === "AbortError" || $("reasons").replaceChildren(panels.note(error.message)));
  });
  $("undo").addEventListener("click", () => narrow(view.steps.slice(0, -1)));
  for (const [id, arcs] of [["likely", likelyArcs], ["keep", shownArcs]]) {
    $(id).addEventListener("click", () => narrow([...view.steps, { arcs: arcs(), required: true }]));
  }
  $("fit").addEventListener("change", () => $("diagram").classList.toggle("fit", $("fit").checked));
  document.addEventListener("keydown", (event) => {
    if (event.code === "KeyZ" && (event.ctrlKey || event.metaKey) && !event.shiftKey && event.target !== $("text")) {
      event.preventDefault();
      $("undo").click();
    }
  });
  for (const button of document.querySelectorAll("[data-format]")) {
    button.addEventListener("click", () => download(button.dataset.format).catch(report));
  }
  addEventListener("popstate", () => ((view = readView()), load()));
}

async function start() {
  const read = async (path) => (await fetch(path)).json();
  const [{ grammars }, all] = await Promise.all([read("/api/grammars"), read("/static/examples.json")]);
  const examples = all.filter((example) => grammars.includes(example.grammar));
  $("grammar").append(...grammars.map((name) => new Option(name)));
  for (const label of new Set(examples.map((example) => example.source))) {
    const own = examples.flatMap((one, index) => (one.source === label ? [new Option(one.title, index)] : []));
    $("example").append(panels.element("optgroup", { label }, own));
  }
  $("example").parentElement.hidden = !examples.length;
  listen(examples);
  await load();
}

start().catch(report);
