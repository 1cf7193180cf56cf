// Runs in the browser. It is bundled with the same compute code that made the books.

import { cached } from "../../collections.js";
import { LIFE_NAMES } from "../../compute/life-table.js";
import { InputError, messageOf, quote } from "../../errors.js";
import { type Html, html } from "../../render/html.js";
import { type Answer, answer } from "../../render/lookup/answer.js";
import { type Choice, choicesIn, fieldsOf, openingChoice, rateFieldLabel } from "../../render/lookup/choices.js";
import type { LookupData } from "../../render/lookup/lookup-data.js";
import {
  answerHtml,
  choicesHtml,
  fieldHtml,
  plotHtml,
  refusalHtml,
  worksheetHtml,
} from "../../render/lookup/lookup-html.js";
import { capitalised } from "../../words.js";

const part = <T extends HTMLElement>(id: string) => document.getElementById(id) as T;
const form = part<HTMLFormElement>("lookup");
const volumeField = part<HTMLSelectElement>("volume");
const measureField = part<HTMLSelectElement>("measure");
const termsPanel = part<HTMLDetailsElement>("terms");

const volumes = (globalThis.annuityVolumes ?? []).filter(({ sections }) => sections.some(Boolean));
const knownChoices = new Map<LookupData, Choice[]>();
const choicesOf = (volume: LookupData) => cached(knownChoices, volume, () => choicesIn(volume));
const volumeNamed = (wanted: string | null) => volumes.find(({ name }) => name === wanted);

/** The ages, rate and amount that the reader gave, which follow them to the next measure. */
let given = new Map<string, string>();
let shown: { readonly volume: LookupData; readonly choice: Choice };

function fill(id: string, content?: Html): void {
  part(id).innerHTML = content?.markup ?? "";
}

/** Lays out the fields of a choice, each with its text from `texts`, or else as the book has it. */
function offer(volume: LookupData, choice: Choice, texts: ReadonlyMap<string, string>): void {
  if (volume !== shown?.volume) fill("measure", choicesHtml(choicesOf(volume)));
  shown = { volume, choice };
  volumeField.value = volume.name;
  measureField.value = choice.key;
  const fields = fieldsOf(choice).map((field) => ({ field, text: texts.get(field.name) ?? field.start }));
  const [terms = [], others = []] = [true, false].map((isTerm) =>
    fields.filter(({ field }) => Boolean(field.isTerm) === isTerm),
  );
  fill("main-fields", html`${others.map(({ field, text }) => fieldHtml(field, text))}`);
  fill("term-fields", html`${terms.map(({ field, text }) => fieldHtml(field, text))}`);
  termsPanel.hidden = terms.length === 0;
  if (terms.some(({ text }) => text)) termsPanel.open = true;
}

function typedTexts(): Record<string, string> {
  return Object.fromEntries(fieldsOf(shown.choice).map(({ name }) => [name, part<HTMLInputElement>(name).value]));
}

/** An empty field is named only where the form would otherwise fill it. */
function address(): string {
  const typed = typedTexts();
  const stated = fieldsOf(shown.choice)
    .filter(({ name, start, usual = "" }) => start || !["", usual].includes(typed[name]!))
    .map(({ name }) => [name, typed[name]!]);
  return `#${new URLSearchParams([["volume", shown.volume.name], ["measure", shown.choice.key], ...stated])}`;
}

function show(find: () => Answer): void {
  let found: Answer | undefined;
  try {
    found = find();
    fill("result", answerHtml(found, shown.volume.name));
  } catch (error) {
    // A message may open with the name of a measure, which keeps its case.
    const message = messageOf(error);
    fill("result", refusalHtml(/^\w+-/.test(message) ? message : capitalised(message)));
  }
  fill("plot", found?.plot && plotHtml(found.plot));
  fill("worksheet", found?.worksheet && worksheetHtml(found.worksheet));
  part("print").hidden = !found?.worksheet;
  part("share").hidden = !found;
  fill("shared");
}

function answerForm(): Answer {
  const typed = typedTexts();
  const rateLabel = form.querySelector("label[for=rate]");
  if (rateLabel) rateLabel.textContent = rateFieldLabel(shown.choice, Boolean(typed.payout?.trim()));
  return answer({ ...shown, choices: choicesOf(shown.volume), typed });
}

function update(): void {
  show(answerForm);
  history.replaceState(null, "", address());
}

function chooseAgain(): void {
  const volume = volumeNamed(volumeField.value)!;
  const choices = choicesOf(volume);
  const choice = choices.find(({ key }) => key === measureField.value) ?? openingChoice(choices)!;
  const texts = new Map(given);
  if (choice.printed?.section.equalAges) {
    const age = given.get(LIFE_NAMES[0]) ?? fieldsOf(choice)[0]!.start;
    for (const name of LIFE_NAMES) texts.set(name, age);
  }
  offer(volume, choice, texts);
}

/** An address that cannot be followed whole gets no figure, since it would be taken for the one that was shared. */
function answerAddress(texts: Map<string, string>): Answer {
  const [name, key] = [texts.get("volume")!, texts.get("measure")];
  const volume = volumeNamed(name);
  if (!volume) throw new InputError(`this address is for the volume ${quote(name)}, which has no look-up here.`);
  const choice =
    key === undefined ? openingChoice(choicesOf(volume)) : choicesOf(volume).find((one) => one.key === key);
  offer(volume, choice ?? openingChoice(choicesOf(volume))!, texts);
  if (!choice) throw new InputError(`this address is for the measure ${quote(key!)}, which the volume does not have.`);
  const fields = fieldsOf(choice);
  const known = ["volume", "measure", ...fields.map((field) => field.name)];
  const stray = [...texts.keys()].find((one) => !known.includes(one));
  if (stray !== undefined) throw new InputError(`this address gives ${quote(stray)}, which the measure does not take.`);
  given = new Map([...texts].filter(([one]) => fields.some((field) => field.name === one && !field.isTerm)));
  history.replaceState(null, "", address());
  return answerForm();
}

function followAddress(): void {
  const texts = new Map(new URLSearchParams(location.hash.slice(1)));
  if (!texts.has("volume")) return;
  show(() => answerAddress(texts));
  part("look-up").scrollIntoView();
  part("look-up").focus({ preventScroll: true });
}

async function share(): Promise<void> {
  update();
  try {
    await navigator.clipboard.writeText(location.href);
    fill("shared", html`Copied.`);
  } catch {
    fill("shared", html`Copy it from the address bar.`);
  }
}

function start(): void {
  for (const option of [...volumeField.options]) if (!volumeNamed(option.value)) option.remove();
  for (const link of document.querySelectorAll<HTMLElement>("[data-look-up]"))
    link.hidden = !volumeNamed(link.dataset.lookUp!);
  const first = volumeNamed(volumeField.options[0]!.value)!;
  offer(first, openingChoice(choicesOf(first))!, given);
  show(answerForm);
  part("look-up").hidden = false;
  form.addEventListener("input", ({ target }) => {
    const { name, value } = target as HTMLInputElement;
    if (target === volumeField || target === measureField) chooseAgain();
    else if (!termsPanel.contains(target as Node)) given.set(name, value);
    update();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    update();
    part("result").scrollIntoView({ block: "nearest" });
  });
  part("share").addEventListener("click", share);
  part("print").addEventListener("click", () => print());
  addEventListener("hashchange", followAddress);
  followAddress();
}

if (volumes.length > 0) start();
