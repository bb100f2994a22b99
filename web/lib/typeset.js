// Sets a text, as Go's parser understood it, in MathML. Brackets come from the structure and not from the text,
// so that the reader sees what binds to what.

/**
 * A part that is set.
 * @typedef {object} Part
 * @property {string} markup one element
 * @property {number} binds how tightly it holds together
 * @property {boolean} [digit] it starts with a number or a fraction, and so needs a dot after another factor
 * @property {string[][]} [rows] of a list of cases
 * @property {boolean} [signed] it starts with a minus
 * @property {string} [run] its markup less the row, for an operator of the same rank to add to
 */

/** From the loosest to the tightest. */
const [OR, AND, NOT, COMPARISON, SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4, 5, 6, 7];

const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho - sigma tau upsilon phi chi psi omega".split(
    " ",
  );
const SIGNS = new Map([
  ["<=", "≤"],
  [">=", "≥"],
  ["==", "="],
  ["!=", "≠"],
]);
/** Functions that have a letter of their own. */
const LETTERS = new Map([
  ["gamma", "Γ"],
  ["beta", "B"],
]);
/** Functions that are a pair of brackets. */
const FENCES = new Map([
  ["abs", "||"],
  ["floor", "⌊⌋"],
  ["ceil", "⌈⌉"],
]);
/** Every character that the markup may add to the text's own, for a font to hold. */
export const TYPESET_SIGNS = "≤≥=≠Γ|⌊⌋⌈⌉(){}[],+−⋅!∈∞…∼∂×𝟙";

const SPACE = '<mspace width="0.2em"></mspace>';

/** The reader's text stays text. @param {string} text */
const escaped = (text) => text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
/** @param {string} name @param {string[]} children */
const element = (name, ...children) => `<${name}>${children.join("")}</${name}>`;
/** @param {string} sign */
const mo = (sign) => element("mo", escaped(sign));
/** @param {string} text */
const word = (text) => element("mtext", escaped(text));
/** @param {string} name */
const upright = (name) => `<mi mathvariant="normal">${escaped(name)}</mi>`;
/** @param {string} markup @param {number} [binds] @returns {Part} */
const part = (markup, binds = ATOM) => ({ markup, binds });
/** @param {string} inside @param {string} [pair] */
const fenced = (inside, pair = "()") => element("mrow", mo(pair[0]), inside, mo(pair[1]));
/** @param {Part[]} parts */
const listed = (parts) => parts.map(({ markup }) => markup).join(mo(","));

/** An operand of arithmetic, in which a condition counts as 0 or 1. @param {Part} operand @param {number} least */
function within({ markup, binds }, least) {
  if (binds <= COMPARISON && least > COMPARISON)
    return element("mrow", element("mn", "𝟙"), fenced(markup, "{}"));
  return binds < least ? fenced(markup) : markup;
}

/** @param {Part} a @param {string} sign @param {Part} b @param {number} binds @returns {Part} */
function joined(a, sign, b, binds, least = binds + 1) {
  const left = a.binds === binds && a.run ? a.run : within(a, binds);
  const run = left + sign + within(b, least);
  return { markup: `<mrow>${run}</mrow>`, binds, digit: a.digit && a.binds >= binds, run };
}

/** A name, with a Greek letter for its spelling and any index lowered. @param {string} text */
function name(text) {
  const [, stem = text, index] = text.match(/^([^_]+)_(.+)$/) ?? text.match(/^(\D+)(\d+)$/) ?? [];
  const at = GREEK.indexOf(stem);
  const letter = element("mi", escaped(at < 0 ? stem : String.fromCodePoint(0x3b1 + at)));
  return index ? element("msub", letter, element(/\D/.test(index) ? "mi" : "mn", escaped(index))) : letter;
}

/** @param {string} text @returns {Part} */
function number(text) {
  const [, digits, exponent] = text.match(/^([\d.]+)e\+?(.+)$/i) ?? [];
  const mn = (/** @type {string} */ figures) =>
    element("mn", escaped(figures.replace("-", "−").replace(/\.$/, "")));
  if (!digits) return { markup: mn(text), binds: text[0] === "-" ? SUM : ATOM, digit: true };
  const markup = element("mrow", mn(digits), mo("×"), element("msup", mn("10"), mn(exponent)));
  return { markup, binds: PRODUCT, digit: true };
}

/** @param {string} text @param {Part[]} args @returns {Part} */
function call(text, args) {
  const [a, b] = args;
  const fence = FENCES.get(text);
  if (fence) return part(fenced(a.markup, fence));
  if (text === "sqrt") return part(element("msqrt", within(a, SUM)));
  if (text === "nthroot") return part(element("mroot", a.markup, b.markup));
  if (text === "pow") return KINDS["^"]("", args);
  if (text === "ifelse") return KINDS.cases("", [b, a, args[2]]);
  if (text === "factorial")
    return { ...part(element("mrow", within(a, ATOM), mo("!")), POWER), digit: a.digit };
  if (text === "choose") return part(fenced(`<mfrac linethickness="0">${a.markup}${b.markup}</mfrac>`));
  const letter = LETTERS.get(text) ?? (text === "pnorm" && !b ? "Φ" : text);
  return part(element("mrow", upright(letter), fenced(listed(args))));
}

/** @param {string[][]} rows */
const table = (rows) =>
  element(
    "mtable",
    rows
      .map((cells) => element("mtr", cells.map((cell) => `<mtd columnalign="left">${cell}</mtd>`).join("")))
      .join(""),
  );

/** @type {(sign: string) => (text: string, args: Part[]) => Part} */
const line =
  (sign) =>
  (text, [a]) =>
    part(element("mrow", name(text), mo(sign), a.markup));

/** How each kind of term is set, from its text and its arguments. @type {Record<string, (text: string, args: Part[]) => Part>} */
const KINDS = {
  number,
  call,
  name: (text) => part(name(text)),
  constant: (text) => part(text === "Inf" ? upright("∞") : text.length > 2 ? word(text) : name(text)),
  text: (text) => part(word(text)),
  dots: () => part(mo("…")),
  "+": (_, [a, b]) => joined(a, mo("+"), b, SUM),
  "-": (_, [a, b]) => joined(a, mo("−"), b, SUM),
  "*"(_, [a, b]) {
    // −a·b is read as (−a)·b, which is the same and needs no brackets.
    const first = a.signed ? { ...a, binds: PRODUCT } : a;
    const product = joined(first, b.digit && b.binds >= PRODUCT ? mo("⋅") : SPACE, b, PRODUCT, PRODUCT);
    return a.signed ? { ...product, binds: SUM, signed: true } : product;
  },
  "%%": (_, [a, b]) => part(element("mrow", upright("mod"), fenced(listed([a, b])))),
  "/": (_, [a, b]) => ({ ...part(element("mfrac", within(a, SUM), within(b, SUM)), POWER), digit: true }),
  "^": (_, [a, b]) => ({
    ...part(element("msup", within(a, ATOM), within(b, SUM)), POWER),
    digit: a.digit && a.binds === ATOM,
  }),
  negative: (_, [a]) => ({ ...part(element("mrow", mo("−"), within(a, PRODUCT)), SUM), signed: true }),
  compare: (sign, [a, b]) => joined(part(within(a, SUM)), mo(SIGNS.get(sign) ?? sign), b, COMPARISON),
  chain: (sign, [a, b]) => joined(a, mo(SIGNS.get(sign) ?? sign), b, COMPARISON),
  in: (pair, [x, ...items]) =>
    part(element("mrow", x.markup, mo("∈"), fenced(listed(items), pair)), COMPARISON),
  not: (_, [a]) => part(element("mrow", word("not"), SPACE, fenced(a.markup)), NOT),
  and: (_, [a, b]) => joined(a, SPACE + word("and") + SPACE, b, AND),
  or: (_, [a, b]) => joined(a, SPACE + word("or") + SPACE, b, OR, NOT),
  cases(_, args) {
    const rows = [];
    for (let i = 0; i < args.length; i += 2) {
      const when = args[i + 1] ? word("if") + SPACE + args[i + 1].markup : word("otherwise");
      // A chain of conditions is one list of cases.
      rows.push(...((!args[i + 1] && args[i].rows) || [[args[i].markup, when]]));
    }
    return { ...part(element("mrow", mo("{"), table(rows)), SUM), rows };
  },
  named: (text, [a]) => part(element("mrow", upright(text), mo("="), a.markup)),
  list: (pair, items) => part(fenced(listed(items), pair || "[]")),
  spec: (text, args) => part(element("mrow", upright(text), fenced(listed(args)))),
  slope: (text, [a]) =>
    part(
      element(
        "mrow",
        element("mfrac", upright("∂"), element("mrow", upright("∂"), name(text))),
        within(a, POWER),
      ),
      POWER,
    ),
  lines: (_, lines) => part(table(lines.map(({ markup }) => [markup]))),
  drawn: line("∼"),
  computed: line("="),
  accept: (_, [a]) => part(element("mrow", word("accept if"), SPACE, a.markup)),
};

/**
 * @param {(string | number)[]} terms each as its kind, its text and the number of terms before it that are its arguments
 * @returns {string} a math element
 */
export function mathml(terms) {
  /** @type {Part[]} */
  const stack = [];
  for (let i = 0; i < terms.length; i += 3) {
    const args = stack.splice(stack.length - Number(terms[i + 2]));
    stack.push(KINDS[terms[i]](String(terms[i + 1]), args));
  }
  return `<math xmlns="http://www.w3.org/1998/Math/MathML">${stack[0].markup}</math>`;
}
