import { extent, figure, InputError, lesson, literal, show, testFit, tex } from "../ui/kit/index.js";

/** @import { Rng } from "#variate" */
/** @import { Step } from "../ui/kit/lesson.js" */

/**
 * A way to shuffle, as a list of turns. At each, the card in place i goes to a picked place. Places count from 1.
 * @typedef {object} Method
 * @property {string} label
 * @property {(n: number, size: number) => number[]} turns the place i of each turn
 * @property {(i: number, n: number) => number} reach the last place that may be picked
 * @property {(rng: Rng, deck: number[], size: number) => number[]} [library] the call that does it all
 * @property {(size: number) => string} source JavaScript that returns one draw from `deck` and `rng`
 * @property {boolean} [sorts] the card slides down while a coin shows heads, and is not swapped
 */

/** @param {number} first @param {number} length */
const downFrom = (first, length) => Array.from({ length }, (_, i) => first - i);
/** @type {(last: number, reach: string) => () => string} */
const swapping = (last, reach) => () =>
  `for (let i = deck.length - 1; i >= ${last}; i--) {\n    const j = rng.choice(${reach});\n    [deck[i], deck[j]] = [deck[j], deck[i]];\n  }\n  return deck;`;

/** @type {Record<string, Method>} */
const METHODS = {
  fair: {
    label: "Fisher–Yates",
    turns: (n) => downFrom(n, n - 1),
    reach: (i) => i,
    library: (rng, deck) => rng.shuffle([...deck]),
    source: () => "return rng.shuffle(deck);",
  },
  sample: {
    label: "A sample without replacement",
    turns: downFrom,
    reach: (i) => i,
    library: (rng, deck, size) => rng.choice(deck, { size, replace: false }),
    source: (size) => `return rng.choice(deck, { size: ${size}, replace: false });`,
  },
  any: {
    label: "Wrong: swap with any place",
    turns: (n) => downFrom(n, n),
    reach: (_, n) => n,
    source: swapping(0, "deck.length"),
  },
  earlier: {
    label: "Wrong: swap with an earlier place",
    turns: (n) => downFrom(n, n - 1),
    reach: (i) => i - 1,
    source: swapping(1, "i"),
  },
  coin: {
    label: "Wrong: sort by tossing a coin",
    turns: (n) => downFrom(n, n - 1).reverse(),
    reach: (i) => i,
    sorts: true,
    source: () =>
      "for (let i = 1; i < deck.length; i++)\n    for (let j = i; j > 0 && rng.random() < 0.5; j--) [deck[j - 1], deck[j]] = [deck[j], deck[j - 1]];\n  return deck;",
  },
};

/** A method at work on n cards, of which `size` are kept. @param {Method} method @param {number} n @param {number} [size] */
function shuffler({ turns: turnsOf, reach, sorts, library }, n, size) {
  const deck = downFrom(n, n).reverse();
  const turns = turnsOf(n, size ?? n);
  /** @type {(cards: number[], i: number, j: number) => number[]} */
  const moved = (cards, i, j) =>
    sorts
      ? cards.toSpliced(i - 1, 1).toSpliced(j - 1, 0, cards[i - 1])
      : cards.with(i - 1, cards[j - 1]).with(j - 1, cards[i - 1]);
  /** @param {number[]} cards */
  const kept = (cards) => (size ? cards.slice(-size).reverse() : cards);

  /** @param {(i: number, turn: number, cards: number[]) => number} pick */
  function play(pick) {
    const rows = [deck];
    const picks = turns.map((i, turn) => {
      const j = pick(i, turn, rows[turn]);
      rows.push(moved(rows[turn], i, j));
      return j;
    });
    return { picks, rows, value: kept(rows[turns.length]) };
  }

  /** @param {Rng} rng @param {number} i */
  function pickBy(rng, i) {
    if (!sorts) return 1 + rng.choice(reach(i, n));
    let j = i;
    while (j > 1 && rng.random() < 0.5) j--;
    return j;
  }

  return {
    deck,
    turns,
    play,
    /** One draw with its picks. The library's are read back from its result, which only one list of picks gives. @param {Rng} rng */
    told(rng) {
      const value = library?.(rng, deck, size ?? n);
      return play((i, turn, cards) =>
        value ? 1 + cards.indexOf(value[size ? turn : i - 1]) : pickBy(rng, i),
      );
    },
    /** @param {Rng} rng */
    draw: (rng) =>
      library?.(rng, deck, size ?? n) ?? turns.reduce((cards, i) => moved(cards, i, pickBy(rng, i)), deck),
    /** The exact chance of each result, by following every list of picks. */
    law() {
      let law = new Map([[keyOf(deck), 1]]);
      for (const [turn, i] of turns.entries()) {
        const next = new Map();
        for (const [key, chance] of law) {
          const before = Array.from(String(key), Number);
          for (let j = 1; j <= reach(i, n); j++) {
            const cards = moved(before, i, j);
            const to = keyOf(turn + 1 < turns.length ? cards : kept(cards));
            next.set(
              to,
              (next.get(to) ?? 0) + chance * (sorts ? 0.5 ** (i - Math.max(j - 1, 1)) : 1 / reach(i, n)),
            );
          }
        }
        law = next;
      }
      return law;
    },
  };
}

/** The cards as the digits of one number. @param {ArrayLike<number>} cards */
function keyOf(cards, from = 0, length = cards.length) {
  let key = 0;
  for (let i = from; i < from + length; i++) key = 10 * key + cards[i];
  return key;
}

/** Six cards take too long to work out at each move of a slider. @type {Map<string, Map<number, number>>} */
const laws = new Map();

/** @param {string} id of a method @param {number} n @param {number} [size] */
function lawOf(id, n, size) {
  const name = `${id} ${n} ${size}`;
  const law = laws.get(name) ?? shuffler(METHODS[id], n, size).law();
  laws.set(name, law);
  return law;
}

const EACH = tex`For $i = n$ down to 2:`;
const PICK = tex`  Pick $J$ evenly from 1 to $i$.`;
const SWAP = tex`  Swap the cards in places $i$ and $J$.`;
const RETURN = tex`Return the cards.`;

export default lesson({
  group: "Uniform generators",
  order: 3,
  title: "Shuffling",
  summary: "One short loop makes every order equally likely. Three that look as good do not.",
  symbols: { J: "helper" },
  tour: [
    {
      text: tex`A fair shuffle makes every order equally likely. Start with the [last place]{now}: [pick]{helper} any of the three
        cards, and swap it there. Then fill the place before it from those left. Press **Step**.`,
      values: { n: 3, at: 1 },
    },
    {
      text: tex`That is the **Fisher–Yates** shuffle. Drag the [green handles]{helper} to make the picks yourself. There are
        $3 \times 2$ ways to pick, and each gives a different one of the 6 orders.`,
      values: { n: 3, hand: "1, 1" },
    },
    {
      text: tex`So in 100,000 shuffles, the [bars]{draw} that count the six orders are level.`,
      values: { n: 3, many: true },
    },
    {
      text: tex`It seems more thorough to swap every place with *any* place. But that makes 27 ways to pick, which 6 orders
        cannot share equally. Three orders get 5 ways, and three get 4.`,
      values: { n: 3, method: "any", many: true },
    },
    {
      text: tex`Sorting the cards, with a coin to settle each comparison, is worse still. Cards tend to stay near where
        they began.`,
      values: { method: "coin", many: true },
    },
    {
      text: tex`Stop Fisher–Yates after two swaps, and the two [settled cards]{draw} are a fair **sample without
        replacement**: no card can come twice, and all 20 results are equally likely.`,
      values: { n: 5, method: "sample", many: true },
    },
  ],
  prose: tex`
    There are $n! = n(n-1)\cdots 1$ orders of $n$ cards, and a fair shuffle gives each the chance $1/n!$. The
    **Fisher–Yates** shuffle fills the places from the last to the first. For place $i$ it [picks]{helper} one of the
    $i$ cards that are not yet settled, and swaps it in. The pick may be the card that is there already.
    This is \`rng.shuffle\`.

    Stop after $k$ swaps, and the [settled cards]{draw} are a **sample without replacement**, in which no card comes
    twice. This is \`rng.choice\` with \`replace: false\`.

    Small changes spoil it, and no single shuffle looks wrong. You may pick from all $n$ places each time, or leave out
    place $i$ itself. Or you may hand a sorting routine a coin in place of a comparison. The one here is insertion
    sort; other routines give other biases. Only counting the orders shows the fault.
  `,
  proof: tex`
    **Fisher–Yates is fair.** Name any order. To end with it, the first pick must find the card that belongs in place
    $n$, since that place is never touched again. Exactly one of the $n$ picks does so.

    Given that, the card that belongs in place $n - 1$ is somewhere in the first $n - 1$ places, and exactly one of
    the $n - 1$ picks finds it. And so on, until the one card left is in place 1. Each pick is even, and independent
    of those before, so the order has the chance
    $$\frac1n \cdot \frac1{n-1} \cdots \frac12 = \frac1{n!}.$$

    **So is the sample.** Stop the same argument after $k$ picks. Each list of $k$ different cards has the chance
    $(n-k)!/n!$. A set of $k$ cards can be listed in $k!$ ways, so all sets are equally likely too.

    **Swapping with any place is not**, for $n \ge 3$. There are $n^n$ equally likely lists of picks, so fairness
    needs $n!$ to divide $n^n$. But $n - 1$ divides $n!$, and has a prime factor that $n$ lacks.

    **Nor is swapping with an earlier place.** It has only $(n-1)!$ lists of picks, so it reaches one order in $n$
    at most.

    **Nor is sorting by a coin**, for $n \ge 3$. If the sort never needs more than $t$ tosses, every order’s chance is a
    whole multiple of $1/2^t$. But $1/n!$ is not, since 3 divides $n!$.

    **The generator sets a limit.** The proof takes the picks to be truly random. A
    [generator](#/lesson/lcg) with $2^{32}$ states can give at most $2^{32}$ orders, and 13 cards have more than that.
  `,
  algorithm: {
    fair: [EACH, PICK, SWAP, RETURN],
    sample: [tex`For $i = n$ down to $n - k + 1$:`, PICK, SWAP, tex`Return the last $k$ cards, last first.`],
    any: [tex`For $i = n$ down to 1:`, tex`  Pick $J$ evenly from 1 to $n$.`, SWAP, RETURN],
    earlier: [EACH, tex`  Pick $J$ evenly from 1 to $i - 1$.`, SWAP, RETURN],
    coin: [
      tex`For $i = 2$ up to $n$:`,
      tex`  From $J = i$, step down at each head, until a tail or $J = 1$.`,
      tex`  Slide the card in place $i$ to place $J$.`,
      RETURN,
    ],
  },
  questions: [
    {
      ask: tex`A slip of one picks $J$ from 1 to $i - 1$. How many of the 24 orders of four cards can still appear?`,
      values: { method: "earlier", many: true },
      answer: tex`Only $3 \times 2 \times 1 = 6$, and in none of them does a card keep its place.`,
    },
    {
      ask: tex`Does swapping with any place get fairer with more cards? Try six.`,
      values: { method: "any", n: 6, many: true },
      answer: tex`No. With three cards the likeliest order is 1.25 times as likely as the rarest. With six it is about 5 times.`,
    },
    {
      ask: tex`In the sort by a coin, how often does the last card stay last? How often should it?`,
      values: { method: "coin", many: true },
      answer: tex`Half the time, since one tail is enough to leave it there. A fair shuffle does so once in $n$ times.`,
    },
  ],
  inputs: {
    method: {
      kind: "select",
      label: "Method",
      value: "fair",
      options: Object.entries(METHODS).map(([id, { label }]) => [id, label]),
    },
    n: { kind: "slider", label: "Cards n", value: 4, min: 2, max: 6, step: 1 },
    size: {
      kind: "slider",
      label: "Sample size k",
      value: 2,
      min: 1,
      max: 6,
      step: 1,
      when: { method: ["sample"] },
    },
  },
  examples: [
    { label: "Two cards out of five", values: { method: "sample", n: 5 } },
    { label: "Biased: swap with any place", values: { method: "any", many: true } },
    { label: "Biased: sort by a coin", values: { method: "coin", many: true } },
  ],
  seed: 7,
  opening: 300,

  run({ v, input, seed }) {
    const { n, size } = input;
    if (size > n)
      throw new InputError("size", `With no card taken twice, ${n} cards give a sample of ${n} at most.`);
    const method = METHODS[input.method];
    const { deck, turns, play, told, draw } = shuffler(method, n, size);
    const [width, noun] = size ? [size, "sample"] : [n, "order"];
    const exact = lawOf(input.method, n, size);
    const keys = [...(method.library ? exact : lawOf("fair", n)).keys()].sort((a, b) => a - b);
    const ranks = new Map(keys.map((key, rank) => [key, rank]));
    const chances = keys.map((key) => exact.get(key) ?? 0);
    /** @param {Float64Array} draws */
    const ranked = (draws) =>
      new Float64Array(draws.length / width).map((_, i) => ranks.get(keyOf(draws, i * width, width)) ?? NaN);
    /** @param {number[]} hand */
    const tried = (hand) =>
      play((i, turn) => Math.max(1, Math.min(Math.round(hand[turn]) || 1, method.reach(i, n))));

    return {
      variant: input.method,
      names: deck.slice(0, width).map((place) => `card${place}`),
      trace(count, maxSteps) {
        const rng = v.rng(seed);
        const values = new Float64Array(count * width);
        /** @type {Step[]} */
        const steps = [];
        for (let i = 0; i < count; i++) {
          const game = steps.length < maxSteps ? told(rng) : undefined;
          values.set(game?.value ?? draw(rng), i * width);
          if (game)
            steps.push(
              ...turns.map((_, turn) => ({
                game,
                turn,
                value: turn + 1 < turns.length ? undefined : game.value,
              })),
            );
        }
        return { values, steps: steps.slice(0, maxSteps) };
      },
      code: (count) =>
        `const rng = v.rng(${literal(seed)});\nfunction draw(deck) {\n  ${method.source(size)}\n}\nconst draws = Array.from({ length: ${count} }, () => draw(${literal(deck)})).flat();`,
      narrate({ game, turn, value }) {
        const [i, j, cards] = [turns[turn], game.picks[turn], game.rows[turn]];
        const change = method.sorts
          ? `Card ${cards[i - 1]} slides to place ${j}.`
          : `Cards ${cards[j - 1]} and ${cards[i - 1]} change places.`;
        /** @type {[number, string][]} */
        const beats = [
          [
            2,
            `For place ${i}, ${method.sorts ? "the coin stops at" : `pick from places 1 to ${method.reach(i, n)}:`} J = ${j}.`,
          ],
          [3, i === j ? `Card ${cards[i - 1]} stays where it is.` : change],
        ];
        return value ? [...beats, [4, `The ${noun} is ${value.join(", ")}.`]] : beats;
      },
      byHand(hand) {
        const { picks, value } = tried(hand);
        return `Your picks J = ${picks.join(", ")} give the ${noun} ${value.join(", ")}.`;
      },
      picture({ step, beat, hand, done, many }) {
        const { picks, rows } = /** @type {ReturnType<typeof play>} */ (
          hand ? tried(hand) : ((step ?? done[0])?.game ?? told(v.rng(seed)))
        );
        const picked = hand || many ? turns.length : (step?.turn ?? -1) + 1;
        const made = picked - Number(beat === 1);
        const plot = figure({
          title: many && !hand ? "The first shuffle" : "One shuffle, row by row",
          alt: "A row of cards after each turn. A green bar spans the places that may be picked, and lines follow the cards that move.",
          x: [-0.12 * n + 0.4, n + 0.5],
          y: [-turns.length - 0.25, 0.25],
          axes: false,
          aspect: 0.7,
        });
        for (const [turn, j] of picks.slice(0, picked).entries()) {
          const [i, y] = [turns[turn], -turn - 0.42];
          plot.segment(0.7, y, method.reach(i, n) + 0.3, y, {
            tone: "helper",
            width: 5,
            opacity: 0.4,
            label: turn ? undefined : "places to pick from",
          });
          plot.text(0.55, y, `J = ${j}`, { tone: "helper", anchor: "end", bold: true });
          plot.handle(j, y, {
            label: `The pick for place ${i}`,
            axis: "x",
            tone: "helper",
            step: 1,
            move: (x) => ({ hand: tried(picks.with(turn, x)).picks }),
          });
        }
        for (const [row, cards] of rows.slice(0, made + 1).entries()) {
          for (const [at, card] of cards.entries()) {
            const settled = input.method !== "any" && !method.sorts && at >= n - row;
            const final = settled || (row === turns.length && !size);
            const active = row < picked && at + 1 === turns[row];
            plot.rect(at + 0.7, -row - 0.21, at + 1.3, -row + 0.21, {
              tone: active ? "now" : final ? "draw" : "muted",
              fill: final ? 0.25 : 0.06,
              width: active ? 2 : 1,
            });
            plot.text(at + 1, -row, String(card), { bold: true, size: turns.length > 4 ? 12 : 15 });
            const from = row ? rows[row - 1].indexOf(card) : at;
            if (from !== at)
              plot.curve([from + 1, from + 1, at + 1], [0.79 - row, 0.58 - row, 0.21 - row], {
                tone: row - 1 === step?.turn ? "now" : "muted",
                width: 1.5,
                arrow: true,
              });
          }
        }
        return plot;
      },
      result({ draws, count, hand }) {
        const shares = new Float64Array(keys.length);
        for (const rank of ranked(draws)) shares[rank] += 1 / count;
        const places = [...keys.keys()];
        const every = keys.length <= 8 ? 1 : keys.length / (width > 4 ? 3 : n);
        const plot = figure({
          title: `The ${keys.length} ${noun}s`,
          alt: "A bar for each possible result, in dictionary order. A fair method keeps them all near the dashed line.",
          x: [-0.7, keys.length - 0.3],
          y: [0, 1.15 * extent([1.2 / keys.length, ...shares, ...chances])[1]],
          xTicks: places.filter((rank) => rank % every === 0).map((rank) => [rank, String(keys[rank])]),
          yLabel: "share",
          aspect: 0.36,
        }).bars(places, shares, keys.length > 30 ? 1 : 0.78, { label: "draws" });
        plot.rule({ y: 1 / keys.length }, { tone: "theory", width: 1.5, label: "fair" });
        if (!method.library)
          plot.dots(places, chances, {
            tone: "reject",
            shape: "diamond",
            size: keys.length > 30 ? 1.2 : 3.5,
            label: "this method",
          });
        return hand
          ? plot.dot(ranks.get(keyOf(tried(hand).value)) ?? NaN, 1 / keys.length, { label: "yours" })
          : plot;
      },
      rows: ({ draws, count }) => [
        {
          label: `Different ${noun}s met`,
          theory: `${show(keys.length)} if fair`,
          observed: new Set(ranked(draws)).size,
        },
        {
          label: size ? `Card ${n} is drawn first` : `Card ${n} stays last`,
          theory: `${show(1 / n)} if fair`,
          observed: draws.filter((card, i) => card === n && i % width === (size ? 0 : n - 1)).length / count,
        },
      ],
      verdict: ({ draws }) =>
        testFit(v, ranked(draws), v.discreteUniform({ min: 0, max: keys.length - 1 }), {
          against: `equally likely ${noun}s`,
        }),
    };
  },
});
